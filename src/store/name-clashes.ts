// A value that is sent or stored finds its query by name. Under a name that two queries have, it
// could be either's, so neither may show it.
import { changeInRender } from "../cache/batch.js";
import type { Cache, Entry, Owner } from "../cache/cache.js";
import { perCache } from "../cache/per-cache.js";
import type { Member } from "../cache/query.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { areEditions } from "../cache/query-sites.js";
import { later } from "../core/later.js";

const SHARED = 0;

/** For each store and name: the `build` of the query that has it, which wrappers' copies share. */
const holders = /* @__PURE__ */ new WeakMap<Owner, Map<string, object | typeof SHARED>>();

/** The entries whose values did not come from their own runs. */
const givenIn = /* @__PURE__ */ perCache(() => {
  const given = new WeakSet<Entry>();
  return {
    given,
    hear: (event, entry, origin) => {
      if (event === "accept") given[origin?.loadedAt === undefined ? "delete" : "add"](entry);
    },
  };
});

const startAfresh = (entry: QueryEntry): void => {
  entry.evict();
  entry.setKept(entry.isActive);
  entry.invalidate("invalidate");
};

/**
 * Notes that a store has met an entry's query, and says whether it has met another of that name. On
 * finding such a pair it reports that, and has both drop the values that they were given. Ask before
 * giving an entry a value by its name. For a snapshot's entry, pass the cache that it stands for.
 */
export const hasSharedName = (entry: Entry, cache: Cache = entry.cache): boolean => {
  const { queryName, build, key } = entry.atom as Member;
  if (!queryName || !key) return false;
  const { given } = givenIn(cache);
  const byName = holders.get(cache.owner) ?? new Map();
  const holder = byName.get(queryName) ?? build;
  if (holder === SHARED) return true;
  const isShared = holder !== build && !areEditions(holder, build);
  holders.set(cache.owner, byName.set(queryName, isShared ? SHARED : build));
  if (!isShared) return false;

  const error = new Error(`Two queries are named "${queryName}". Give each its own name.`);
  // This may be a render, and `onError` may set state.
  later(() => cache.env.report(error));
  changeInRender(() => {
    for (const other of [...cache.kept])
      if ((other.atom as Member).queryName === queryName && given.has(other))
        startAfresh(other as QueryEntry);
  });
  return true;
};
