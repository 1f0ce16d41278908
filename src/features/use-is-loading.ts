"use client";

import type { Entry } from "../cache/cache.js";
import { perCache } from "../cache/per-cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { useStore } from "../cache/use-store.js";
import { later } from "../core/later.js";
import { PENDING } from "../core/state.js";
import { useSyncExternalStore } from "../host/external-store.js";
import { useMemo } from "../host/render.js";
import { isKnownServerRender } from "../host/server.js";
import type { NextPage } from "../store/loads.js";
import { setMembership } from "../store/sets.js";
import type { RegisteredTag } from "../types/register.js";

/** `undefined` stands for every effect atom, tagged or not. */
type Tag = string | undefined;

/** What is loading in one cache, and who wants to know. */
const activityOf = /* @__PURE__ */ perCache((cache) => {
  const loading = new Map<Tag, Set<Entry>>();
  const listeners = new Map<Tag, Set<() => void>>();
  // Listeners hear in a microtask, because a render may have started the load.
  const tell = (tag: Tag): unknown =>
    later(() => listeners.get(tag)?.forEach((listener) => void listener()));
  const hear = (_event: unknown, entry: Entry): void => {
    const { isRunning, more } = entry as QueryEntry & NextPage;
    for (const tag of [undefined, entry.atom.tags].flat()) {
      const before = loading.has(tag);
      setMembership(loading, tag, entry, isRunning || more === PENDING);
      if (before !== loading.has(tag)) tell(tag);
    }
  };
  for (const entry of cache.kept) hear("keep", entry);
  return { loading, listeners, hear, onEnd: () => [...listeners.keys()].forEach(tell) };
});

/** Whether a query or an effect atom of the nearest store is running: any, or one that has `tag`. */
export const useIsLoading = (tag?: RegisteredTag): boolean => {
  const { store } = useStore();
  const { cache } = store;
  const subscribe = useMemo(
    () => (onChange: () => void) => {
      const { listeners } = activityOf(cache);
      setMembership(listeners, tag, onChange, true);
      return () => setMembership(listeners, tag, onChange, false);
    },
    [cache, tag],
  );
  // After a reset the component must render and find the new cache, though the answer is the same.
  const getCache = () => store.cache;
  useSyncExternalStore(subscribe, getCache, getCache);
  return useSyncExternalStore(
    subscribe,
    () => !isKnownServerRender() && activityOf(cache).loading.has(tag),
    () => false,
  );
};
