// A mark tells the browser, with no clock, which of its own events a text was requested after.
// `useMarkCookie` puts one in a cookie, and the server's store echoes the cookie in its text.
import type { Cache, Owner } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Sent } from "./payload.js";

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

/**
 * Gives the moment of this cache's mark among those that a text echoes, if that moment is later than
 * all the entry's events. The mark then _vouches_ for the text's value.
 */
export type Vouch = (entry: QueryEntry, item: Sent) => number | undefined;

/** The caches that `useMarkCookie` has been used in. Any other app ships none of its code. */
export const vouchers = /* @__PURE__ */ new WeakMap<Cache, Vouch>();
