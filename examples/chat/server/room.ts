// The room's messages, in memory, and the handlers that read and change them.
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import * as SubscriptionRef from "effect/SubscriptionRef";
import { ChatRpcs, type Cursor, ME, Message, NotFound, Refused } from "../src/protocol.ts";
import { sampleHistory, sampleMessage } from "./sample-data.ts";

const PAGE_SIZE = 50;

const checkText = (text: string) =>
  /https?:\/\//i.test(text) ? new Refused({ why: "This room does not allow links." }) : Effect.void;

export const makeRoom = Effect.gen(function* () {
  /** The message with id `n` is at index `n - 1`. */
  const messages = sampleHistory(10_000);
  const changes: Message[] = [];
  const changeCount = yield* SubscriptionRef.make(0);

  const find = (key: string) => messages.find((message) => message.key === key);

  const save = (id: number, message: Message) => {
    messages[id - 1] = message;
    return SubscriptionRef.set(changeCount, changes.push(message));
  };

  /** The indexes at which a cursor's page starts and ends. They may lie outside the room. */
  const rangeOf = (cursor: Cursor): [number, number] => {
    if ("after" in cursor) return [cursor.after, cursor.after + PAGE_SIZE];
    if ("before" in cursor) return [cursor.before - 1 - PAGE_SIZE, cursor.before - 1];
    const end = Math.min((cursor.around ?? Infinity) + PAGE_SIZE / 2, messages.length);
    return [end - PAGE_SIZE, end];
  };

  const handlers = ChatRpcs.of({
    Page: Effect.fn(function* ({ cursor }) {
      const [id = null] = Object.values(cursor);
      if (id !== null && !messages[id - 1]) return yield* new NotFound();
      const [start, end] = rangeOf(cursor);
      return {
        messages: messages.slice(Math.max(start, 0), end),
        before: start > 0 ? start + 1 : null,
        after: end < messages.length ? end : null,
        asOf: changes.length,
      };
    }),

    // A call whose reply was lost comes again. So both writes treat a repeat as done.
    Send: Effect.fn(function* (draft) {
      yield* checkText(draft.text);
      const known = find(draft.key);
      const id = known?.id ?? messages.length + 1;
      if (!known) yield* save(id, new Message({ ...draft, id, author: ME }));
      return { id };
    }),

    Edit: Effect.fn(function* ({ key, text, revision: asked }) {
      yield* checkText(text);
      const old = find(key);
      if (!old?.id) return yield* new NotFound();
      if (old.author !== ME) return yield* new Refused({ why: "Only its author can edit it." });
      if (old.text === text && old.revision >= asked) return;
      // The last edit wins, even if its author had not seen the one before.
      const revision = Math.max(asked, old.revision + 1);
      yield* save(old.id, new Message({ ...old, text, revision }));
    }),

    Live: ({ since }) =>
      Stream.merge(SubscriptionRef.changes(changeCount), Stream.tick("15 seconds")).pipe(
        Stream.mapAccum(
          () => since,
          (sent) => [changes.length, [{ messages: changes.slice(sent), asOf: changes.length }]],
        ),
      ),
  });

  /** Someone else writes a message. */
  const chatter = Effect.suspend(() => {
    const id = messages.length + 1;
    return save(id, sampleMessage(id, new Date()));
  });

  return { messages, handlers, chatter };
});
