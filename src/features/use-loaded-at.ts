"use client";

import { batch, enqueue, isRendering } from "../cache/batch.js";
import type { Entry } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { perCache } from "../cache/per-cache.js";
import { useStore } from "../cache/use-store.js";
import { inDevelopment } from "../core/development.js";
import { later } from "../core/later.js";
import type { AnyState } from "../core/state.js";
import { useSyncExternalStore } from "../host/external-store.js";
import { useMemo } from "../host/render.js";
import { isKnownServerRender } from "../host/server.js";
import { setMembership } from "../store/sets.js";
import type { Atom } from "../types/atoms.js";

interface Watcher {
  notify(): void;
}

/** Who watches each entry of one cache. A watcher is no listener, so it keeps nothing in use. */
const watchersIn = /* @__PURE__ */ perCache(() => {
  const byEntry = new Map<Entry | undefined, Set<Watcher>>();
  const tell = (watchers?: Set<Watcher>): void =>
    watchers && batch(() => watchers.forEach(enqueue));
  return {
    byEntry,
    hear: (event, entry) => event === "show" && tell(byEntry.get(entry)),
    onEnd: () => byEntry.forEach(tell),
  };
});

/**
 * When the value of a query's member or an effect atom was loaded, in milliseconds since 1970. It is
 * `undefined` while there is no value, and in a server's HTML. It loads nothing.
 */
export const useLoadedAt = (atom: Atom<AnyState> | null): number | undefined => {
  const { store } = useStore();
  const { cache } = store;
  const entry = atom === null ? undefined : cache.entryOf(atom);
  inDevelopment(() => {
    if (!entry || isQuery(entry)) return;
    throw new Error(
      "effect-micro-hooks: useLoadedAt needs an atom that loads: a member of a query, or an effect atom.",
    );
  });
  const subscribe = useMemo(
    () => (onChange: () => void) => {
      const { byEntry } = watchersIn(cache);
      const watcher = { notify: () => (isRendering ? later(onChange) : onChange()) };
      setMembership(byEntry, entry, watcher, true);
      return () => setMembership(byEntry, entry, watcher, false);
    },
    [cache, entry],
  );
  // After a reset the component must render and find the new cache.
  const getCache = () => store.cache;
  useSyncExternalStore(subscribe, getCache, getCache);
  const getLoadedAt = (): number | undefined => {
    if (!entry || !isQuery(entry) || isKnownServerRender()) return;
    // A value from a server or from storage waits for a read.
    entry.read();
    return entry.cached && entry.loadedAt;
  };
  return useSyncExternalStore(subscribe, getLoadedAt, () => undefined);
};
