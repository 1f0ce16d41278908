// A two-way list's value is only its pages, but a refresh also needs the cursor of the first of
// them. This file keeps that cursor beside the array, and sends it wherever the array is encoded.
import type { QueryOptions } from "../../types/atoms.js";

declare module "../../cache/cache.js" {
  interface Definition {
    /** Something other than the atom's entry has made `remade` from `value`, as a copy or by edits. */
    onRemake?(value: unknown, remade: unknown): void;
  }
}

type Codec = Pick<QueryOptions<unknown[]>, "encode" | "decode">;

/** What a server's text and offline storage hold of a two-way list. docs/formats.md describes it. */
interface EncodedList {
  readonly from?: unknown;
  readonly pages: unknown;
}

/** The cursor of each array's first page. `undefined` stands for the query's `first`. */
export const startCursors = /* @__PURE__ */ new WeakMap<object, unknown>();

/** Pages that were made from others begin where those do, if there are as many. */
export const passStartOn = (pages: unknown[], remade: unknown[]): void => {
  if (remade.length === pages.length) startCursors.set(remade, startCursors.get(pages));
};

/** Wraps the app's `encode` and `decode`, which see only the pages. */
export const withStartCursor = ({ encode, decode }: Codec): Codec => ({
  encode: (pages): EncodedList => ({
    from: startCursors.get(pages),
    pages: encode ? encode(pages) : pages,
  }),
  decode: (json) => {
    // An `infiniteQuery` of the same name has left its pages bare.
    const list = (Array.isArray(json) ? { pages: json } : json) as EncodedList;
    const pages = decode ? decode(list.pages) : list.pages;
    if (!Array.isArray(pages)) throw new TypeError("A list's value must be an array of pages.");
    startCursors.set(pages, list.from);
    return pages;
  },
});
