// A mark tells the browser, with no clock, which of its own events a text was requested after.
// `useMarkCookie` puts one in a cookie, and the server's store echoes the cookie in its text.
import type { Cache, Owner } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Received } from "./payload.js";

/** The name of the cookie that `useMarkCookie` keeps. Pass its value to `createStore` as `mark`. */
export const MARK_COOKIE = "emh-mark";

/** One page's mark: the id of its cache, and the moment at which it was written. */
export const ONE_MARK = /\w{1,12}-\d{1,15}/g;

export const MOST_MARKS = 4;

/** The value of the cookie, if it is one. A visitor can send anything, and it ends up in the page. */
export const wellFormed = (cookie: unknown): string | undefined =>
  typeof cookie === "string" && cookie.match(ONE_MARK)?.slice(0, MOST_MARKS).join(".") === cookie
    ? cookie
    : undefined;

/** The `mark` that each store from `createStore` was made with. */
export const requestMarks = /* @__PURE__ */ new WeakMap<Owner, string | undefined>();

/** What `useMarkCookie` knows of one cache. */
export interface Marks {
  /** The moment of this cache's mark among those that a text echoes, or else 0. */
  momentIn(marks: string | undefined): number;
  /** Whether an item is sure to be no older than anything that has happened to an entry here. */
  vouchesFor(entry: QueryEntry, item: Received): unknown;
}

/** It has only the caches that `useMarkCookie` was used in, so other apps ship none of that code. */
export const marksOf = /* @__PURE__ */ new WeakMap<Cache, Marks>();
