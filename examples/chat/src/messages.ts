// The list, and the writes that change it.
import * as Schema from "effect/Schema";
import { mutation, twoWayQuery } from "effect-micro-hooks/effect";
import { request } from "./client";
import { type Cursor, Draft, ME, Message, Page } from "./protocol";

// Storage keeps plain data, so a Schema turns each class into JSON and back.
const StoredPages = Schema.toCodecJson(Schema.mutable(Schema.Array(Page)));
const StoredArgs = Schema.toCodecJson(Schema.mutable(Schema.Tuple([Draft])));

/** The messages around the one with the id `at`, or with `null` the latest. */
export const chat = twoWayQuery(
  "chat",
  (cursor: Cursor, _at: number | null) => request((client) => client.Page({ cursor })),
  {
    first: (at) => ({ around: at }),
    earlier: ({ before }) => (before ? { before } : null),
    next: ({ after }) => (after ? { after } : null),
    maxPages: 6,
    // The live stream keeps every list up to date.
    staleTime: Infinity,
    encode: Schema.encodeSync(StoredPages),
    decode: Schema.decodeUnknownSync(StoredPages),
  },
);

/** A message that has no id yet comes after all the others. */
const placeOf = ({ id }: Message) => id ?? Number.MAX_SAFE_INTEGER;

const find = (pages: Page[], key: string) =>
  pages.flatMap((page) => page.messages).find((message) => message.key === key);

/**
 * Puts a message in the page that spans it, unless the list has a later version. One message comes
 * as a patch, as a reply, live and in a page, in any order, so this must be safe to repeat.
 */
export const put = (pages: Page[], message: Message): Page[] => {
  const old = find(pages, message.key);
  if (old && (old.revision > message.revision || (old.id && !message.id))) return pages;
  const place = placeOf(message);
  return pages.map((page) => {
    const isHere = (page.before ?? 0) <= place && place <= (page.after ?? Infinity);
    const index = page.messages.findIndex(({ key }) => key === message.key);
    if (!isHere) return index < 0 ? page : { ...page, messages: page.messages.toSpliced(index, 1) };
    const messages = index < 0 ? [...page.messages, message] : page.messages.with(index, message);
    return { ...page, messages: messages.sort((a, b) => placeOf(a) - placeOf(b)) };
  });
};

const stored = {
  repeatable: true,
  encodeArgs: (draft: Draft) => Schema.encodeSync(StoredArgs)([draft]),
  decodeArgs: Schema.decodeUnknownSync(StoredArgs),
};

export const send = mutation("send", (draft: Draft) => request((client) => client.Send(draft)), {
  ...stored,
  optimistic: (update, draft) =>
    update(chat, (pages) => put(pages, new Message({ ...draft, author: ME, id: null }))),
  confirmed: (update, { id }, draft) =>
    update(chat, (pages) => put(pages, new Message({ ...draft, author: ME, id }))),
});

// Stored calls are sent in order, so an edit never overtakes the send of its message.
export const edit = mutation("edit", (draft: Draft) => request((client) => client.Edit(draft)), {
  ...stored,
  optimistic: (update, { key, text, revision }) =>
    update(chat, (pages) => {
      const old = find(pages, key);
      return old ? put(pages, new Message({ ...old, text, revision })) : pages;
    }),
});
