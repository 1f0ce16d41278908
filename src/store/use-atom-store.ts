"use client";

import { changeInRender } from "../cache/batch.js";
import { Cache, type StoreState } from "../cache/cache.js";
import { useStore, type WithStore } from "../cache/use-store.js";
import { createRootGeneration } from "../core/generation.js";
import { PAGE } from "../hooks/context.js";
import { useCommit } from "../host/hooks.js";
import { useMemo } from "../host/render.js";
import { useMayBeOnServer } from "../host/server.js";
import type { Store } from "../types/atoms.js";
import { createHandle, internals } from "./handle.js";

interface Held {
  readonly handle: Store;
  readonly commit?: () => void;
}

const handles = /* @__PURE__ */ new WeakMap<StoreState, Held>();

const isPage = (store: StoreState): boolean => store === (PAGE as WithStore).store;

const handleOf = (store: StoreState): Held => {
  let held = handles.get(store);
  if (!held) {
    handles.set(store, (held = { handle: createHandle(() => store) }));
    internals.set(held.handle, { cache: () => store.cache, isPage: isPage(store) });
  }
  return held;
};

/**
 * A handle for a render that may be a server's, where every request shares the page's store. The
 * handle works on a private store. If the render commits, it was a browser's hydration, and each
 * `set` is repeated on the page's store.
 */
const provisionalHandle = (page: StoreState): Held => {
  let store: StoreState = { cache: new Cache(createRootGeneration()) };
  const redos: (() => void)[] = [];
  const onCommit = (redo: () => void): unknown => store === page || redos.push(redo);
  const direct = createHandle(() => store);
  const handle: Store = {
    ...direct,
    set: (atom, next) => {
      direct.set(atom, next);
      onCommit(() => direct.set(atom, next));
    },
  };
  internals.set(handle, { cache: () => store.cache, isPage: true, onCommit });
  const commit = (): void => {
    store = page;
    for (const redo of redos.splice(0)) changeInRender(redo);
  };
  return { handle, commit };
};

/**
 * Gives the nearest store. It is a new object after new services or a new `user`, so that a write
 * begun for one user cannot land among the next one's atoms. It outlives `reset()`.
 */
export const useAtomStore = (): Store => {
  const { store } = useStore();
  const isProvisional = useMayBeOnServer() && isPage(store);
  const { handle, commit } = useMemo(
    () => (isProvisional ? provisionalHandle(store) : handleOf(store)),
    [store],
  );
  useCommit(() => commit?.());
  return handle;
};
