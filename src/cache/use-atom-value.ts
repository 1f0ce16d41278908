"use client";

import { later } from "../core/later.js";
import { type Defect, defect } from "../core/runtime.js";
import { markDelivered } from "../core/undelivered.js";
import { PAGE, type Provided, useProvided } from "../hooks/context.js";
import { useDebugValue } from "../hooks/use-debug-value.js";
import { useSyncExternalStore } from "../host/external-store.js";
import { useMemo } from "../host/render.js";
import { forThisRequest } from "../host/request.js";
import type { Atom } from "../types/atoms.js";
import { isRendering } from "./batch.js";
import { Cache, createSnapshot, type Entry, type Owner, type StoreState } from "./cache.js";
import { unwrap } from "./kinds.js";

/** What a `HydrationBoundary` will give an entry once its render has committed, if anything. */
export type Preview = (entry: Entry) => unknown;

/** What the store adds to what is provided, so that an app with no store holds no code for it. */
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

/** Makes a mounted component a reader. */
export const subscribeComponent = (
  entry: Entry,
  onChange: () => void,
  isQuiet?: boolean,
): (() => void) => {
  entry.cache.hasMounted = true;
  return entry.listen(() => (isRendering ? later(onChange) : onChange()), isQuiet);
};

/** No render sees this. It only differs from all else, so that a reader renders and finds the new cache. */
const REPLACED: Defect = /* @__PURE__ */ defect("reset");

/** What a mounted component sees of an entry. */
export const readLive = <A>(store: StoreState, entry: Entry<A>, preview?: Preview): A | Defect => {
  if (store.cache !== entry.cache) return REPLACED;
  const value = (preview?.(entry) as A | undefined) ?? entry.read();
  if (!entry.isActive) entry.announce("render");
  return value;
};

type Selector<A> = ((value: A) => unknown) | undefined;

/** One component's reading of one atom. */
const createReader = <A>(provided: WithStore, atom: Atom<A> | null) => {
  const { store } = provided;
  const live = atom === null ? undefined : store.cache.entryOf(atom);
  let sent: Entry<A> | undefined;
  // A selector may make a new object each time, and a snapshot must not.
  let last: { value: A; selector: Selector<A>; selected: unknown } | undefined;

  const select = (read: A | Defect, selector: Selector<A>): unknown => {
    markDelivered(read);
    const value = unwrap(read);
    if (!selector) return value;
    if (selector !== last?.selector || !Object.is(value, last.value))
      last = { value, selector, selected: selector(value) };
    return last.selected;
  };
  return {
    // One that has hydrated is among the readers that the server's value was for.
    subscribe: (onChange: () => void) =>
      live ? subscribeComponent(live, onChange, !!sent) : () => {},
    getLive: (selector?: Selector<A>, preview?: Preview) =>
      live && select(readLive(store, live, preview), selector),
    getSent: (selector?: Selector<A>) =>
      live && select((sent ??= snapshotIn(provided).entryOf<A>(live.atom)).read(), selector),
  };
};

/** Reads an atom, and renders again when its value changes. */
export function useAtomValue<A>(atom: Atom<A>): A;
/** Reads a part of an atom, and renders again only when that part changes. */
export function useAtomValue<A, B>(atom: Atom<A>, selector: (value: A) => B): B;
/** Reads an atom, or gives `undefined` and starts nothing for `null`. */
export function useAtomValue<A, B = A>(
  atom: Atom<A> | null,
  selector?: (value: A) => B,
): B | undefined;
export function useAtomValue<A>(atom: Atom<A> | null, selector?: Selector<A>): unknown {
  const provided = useStore();
  const { store, preview } = provided;
  const { subscribe, getLive, getSent } = useMemo(
    () => createReader(provided, atom),
    [store.cache, atom],
  );
  // React has less to do for a function that keeps its identity.
  const value = useSyncExternalStore(
    subscribe,
    selector || preview ? () => getLive(selector, preview) : getLive,
    selector ? () => getSent(selector) : getSent,
  );
  useDebugValue(value);
  return value;
}
