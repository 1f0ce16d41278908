// What the browser and the server agree on. Both import this file.
import * as Rpc from "effect/rpc/Rpc";
import * as RpcGroup from "effect/rpc/RpcGroup";
import * as Schema from "effect/Schema";

/** The example has no sign-in, so every visitor writes under this handle. */
export const ME = "you";
export const MAX_LENGTH = 2000;

/** One version of a message, as its author wrote it. */
export class Draft extends Schema.Class<Draft>("Draft")({
  /** Made in the browser. It names the message before the server has given it an id. */
  key: Schema.NonEmptyString,
  text: Schema.NonEmptyString.check(Schema.isMaxLength(MAX_LENGTH)),
  /** Starts at 1, and grows with each edit. */
  revision: Schema.Int,
  writtenAt: Schema.Date,
}) {}

export class Message extends Draft.extend<Message>("Message")({
  /** Its number in the room, or `null` until the server has it. */
  id: Schema.NullOr(Schema.Int),
  author: Schema.String,
}) {
  get isEdited() {
    return this.revision > 1;
  }
}

/** `around: null` asks for the latest messages. */
export const Cursor = Schema.Union([
  Schema.Struct({ around: Schema.NullOr(Schema.Int) }),
  Schema.Struct({ before: Schema.Int }),
  Schema.Struct({ after: Schema.Int }),
]);
export type Cursor = typeof Cursor.Type;

/** Some messages, and how many changes the room had seen when they were read. */
export const Snapshot = Schema.Struct({ messages: Schema.Array(Message), asOf: Schema.Int });

export const Page = Schema.Struct({
  ...Snapshot.fields,
  /** The id of its first message, or `null` if the room has none before it. */
  before: Schema.NullOr(Schema.Int),
  /** The id of its last message, or `null` if the room has none after it. */
  after: Schema.NullOr(Schema.Int),
});
export type Page = typeof Page.Type;

export class NotFound extends Schema.TaggedError<NotFound>()("NotFound", {}) {}
export class Refused extends Schema.TaggedError<Refused>()("Refused", { why: Schema.String }) {}

export const ChatRpcs = RpcGroup.make(
  Rpc.make("Page", { payload: { cursor: Cursor }, success: Page, error: NotFound }),
  // The reply is plain data, so that other tabs can put it in their lists too.
  Rpc.make("Send", { payload: Draft, success: Schema.Struct({ id: Schema.Int }), error: Refused }),
  Rpc.make("Edit", { payload: Draft, error: Schema.Union([NotFound, Refused]) }),
  // What has changed since a snapshot: at once, after each change, and every 15 seconds.
  Rpc.make("Live", { payload: { since: Schema.Int }, success: Snapshot, stream: true }),
);
