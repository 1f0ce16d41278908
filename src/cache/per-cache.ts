import type { Cache, Extension } from "./cache.js";

/** Gives a function that makes a feature's state for a cache on first use, and adds it as an extension. */
export const perCache = <State extends Extension>(
  create: (cache: Cache) => State,
): ((cache: Cache) => State) => {
  const states = new WeakMap<Cache, State>();
  return (cache) => {
    let state = states.get(cache);
    if (!state) {
      states.set(cache, (state = create(cache)));
      cache.extensions.push(state);
    }
    return state;
  };
};
