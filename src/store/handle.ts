import { batch } from "../cache/batch.js";
import type { Cache, Family, StoreState } from "../cache/cache.js";
import { unwrap } from "../cache/kinds.js";
import type { Atom, Store, UpdateOptions } from "../types/atoms.js";
import { asTarget, invalidate, type Updater } from "./changes.js";
import { prefetch, subscribe } from "./listen.js";
import { refreshMatching, valuesOf } from "./members.js";
import { reset } from "./reset.js";
import { set } from "./set.js";
import { update } from "./update.js";

/** What a feature needs of a `Store` that it is handed. */
export interface HandleInternals {
  /** The cache that the handle's functions act on. */
  readonly cache: () => Cache;
  /** The cache that a payload is for, where that may be another. */
  readonly cacheForPayload?: () => Cache;
  /** It is the store of a page with no provider, which a server never renders from. */
  readonly isPage?: boolean;
  /** A handle has this while its render may be a server's. `redo` runs if the render commits. */
  readonly onCommit?: (redo: () => void) => void;
}

export const internals = /* @__PURE__ */ new WeakMap<Store, HandleInternals>();

export const internalsOf = (store: Store): HandleInternals => {
  const found = internals.get(store);
  if (!found) {
    throw new Error("effect-micro-hooks: pass a store from createStore() or useAtomStore().");
  }
  return found;
};

/** The public face of a store. `state` is asked each time, as a new provider may replace it. */
export const createHandle = (state: () => StoreState): Store => ({
  get: (atom) => unwrap(state().cache.entryOf(atom).read()),
  set: (atom, next) => set(state().cache.entryOf(atom), next),
  update: (target: Atom<unknown> | Family, updater: Updater, options?: UpdateOptions) =>
    update(state().cache, asTarget(target), updater, options?.repeatable),
  values: ((family: Family) => valuesOf(state().cache, family)) as Store["values"],
  refresh: (target: Atom<unknown> | Family, matches?: (...args: never) => unknown) =>
    refreshMatching(state().cache, asTarget(target), matches),
  invalidate: (tag) => invalidate(state().cache, tag),
  prefetch: (atom, options) => prefetch(state(), atom, options),
  subscribe: (atom, listener) => subscribe(state(), atom, listener),
  batch,
  reset: () => reset(state()),
});
