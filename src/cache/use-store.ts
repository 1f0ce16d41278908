"use client";

import { PAGE, type Provided, useProvided } from "../hooks/context.js";
import { forThisRequest } from "../host/request.js";
import { Cache, createSnapshot, type Entry, type Owner, type StoreState } from "./cache.js";

/** What a `HydrationBoundary` will give an entry once its render has committed, if anything. */
export type Preview = (entry: Entry) => unknown;

declare module "../hooks/context.js" {
  interface Provided {
    /** `useStore` adds it on first use, unless the provider's `store` has done so. */
    store?: StoreState;
  }
}

/**
 * The store's fields of the context's value. They are added on first use, so an app with no store
 * holds no code for them.
 */
export interface WithStore extends Provided {
  store: StoreState;
  /** Beneath a `HydrationBoundary`: what stands in for the cache's own snapshot. */
  readonly snapshot?: Cache;
  readonly preview?: Preview;
}

/** A provider with no `store` prop gets a store of its own on first use. */
export const useStore = (): WithStore => {
  const shared = useProvided();
  const provided = forThisRequest(shared) as WithStore;
  if (!provided.store) {
    const { generation } = provided;
    const store = (provided.store = { cache: new Cache(generation, generation.provider as Owner) });
    if (shared !== PAGE) generation.watchers.push((phase) => store.cache.enter(phase));
  }
  return provided;
};

/** The page's store keeps no snapshot, as on a server every request would share it. */
export const snapshotIn = (provided: WithStore): Cache => {
  const { cache } = provided.store;
  return (
    provided.snapshot ??
    (provided === PAGE ? createSnapshot(cache) : (cache.snapshot ??= createSnapshot(cache)))
  );
};
