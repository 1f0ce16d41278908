// Apart from the class, so that `createStore` can ask without putting it in a bundle.
import type { Cache, Entry } from "../../cache/cache.js";
import { willBeRetried } from "../../host/suspense.js";

const waitsByCache = /* @__PURE__ */ new WeakMap<Cache, Map<Entry, object>>();

/** For each entry of a cache that readers have suspended on, their `Wait`. */
export const waitsIn = (cache: Cache): Map<Entry, object> => {
  const waits = waitsByCache.get(cache) ?? new Map();
  waitsByCache.set(cache, waits);
  return waits;
};

/**
 * Preact unmounts all that is beneath a boundary while it is suspended, providers included. Such a
 * provider must get its cache back when it is tried again, although it has been mounted before.
 */
export const isBeingRetried = (cache: Cache): boolean =>
  [...waitsIn(cache).values()].some((wait) => willBeRetried(wait));
