// A server's HTML and the browser's hydration must agree, so both read a snapshot of the cache. A
// reader takes an atom's value from the first of these that has one:
// 1. The text of the nearest `HydrationBoundary`, and of those above it.
// 2. What the store held when its provider first rendered: `firstRenderValues`.
// 3. What `hydrate` was given, but for values that loaded while streaming: `hydratedValues`.
// 4. For a Suspense reader alone, those values too: `cache.streamedSnapshot`.
// `cache.snapshot` joins 2 and 3. With no `store` prop it is empty.
import { type Cache, createSnapshot, type Entry } from "../cache/cache.js";
import { holdsValue } from "../cache/kinds.js";
import type { Success } from "../core/state.js";
import { writtenEntries } from "../graph/cells.js";
import { hasSharedName } from "../store/name-clashes.js";
import { differsFromInitial, loadedState } from "./entry-values.js";

export type LookUp = (entry: Entry) => Success<unknown> | undefined;

/** A snapshot that takes its values from `lookUp`. */
export const snapshotOf = (cache: Cache, lookUp: LookUp): Cache => {
  const snapshot = createSnapshot(cache);
  const seen = new WeakSet<Entry>();
  snapshot.extensions.push({
    hear: (event, entry) => {
      if (event !== "read" || seen.has(entry) || !holdsValue(entry)) return;
      seen.add(entry);
      const state = !hasSharedName(entry, cache) && lookUp(entry);
      if (state) entry.accept(state);
    },
  });
  return snapshot;
};

/** The entries that may hold a value worth sending. */
export const loadedEntries = (cache: Cache): Set<Entry> => {
  const hasValue = (entry: Entry): boolean =>
    entry.atom.kind === "effect" || (entry.atom.kind === "plain" && differsFromInitial(entry));
  return new Set([...writtenEntries(cache), ...[...cache.kept].filter(hasValue)]);
};

/** The values that a cache had when its provider first rendered. */
export const firstRenderValues = /* @__PURE__ */ new WeakMap<
  Cache,
  WeakMap<object, Success<unknown>>
>();

/** For a cache that has been hydrated: the values that the server rendered. */
export const hydratedValues = /* @__PURE__ */ new WeakMap<Cache, LookUp>();

/** Makes a cache's snapshot anew, from `firstRenderValues` and `hydratedValues`. */
export const renewSnapshot = (cache: Cache): void => {
  const own = firstRenderValues.get(cache);
  cache.snapshot = snapshotOf(
    cache,
    (entry) => own?.get(entry.atom) ?? hydratedValues.get(cache)?.(entry),
  );
};

/** Takes the snapshot that a server renders from, and that hydration must match. */
export const takeSnapshot = (cache: Cache): void => {
  const values = new WeakMap<object, Success<unknown>>();
  // What a hydrating browser has loaded by itself, the server did not render.
  for (const entry of hydratedValues.has(cache) ? writtenEntries(cache) : loadedEntries(cache)) {
    const state = loadedState(entry);
    if (state) values.set(entry.atom, state);
  }
  firstRenderValues.set(cache, values);
  renewSnapshot(cache);
};
