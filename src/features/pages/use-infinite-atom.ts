"use client";

import { unwrap } from "../../cache/kinds.js";
import { subscribeComponent, useAtomValue } from "../../cache/use-atom-value.js";
import { useStore } from "../../cache/use-store.js";
import { inDevelopment } from "../../core/development.js";
import { type AsyncState, IDLE, latestValue } from "../../core/state.js";
import { markDelivered } from "../../core/undelivered.js";
import { useSyncExternalStore } from "../../host/external-store.js";
import { useMemo } from "../../host/render.js";
import { useOperation } from "../../store/use-operation.js";
import type { InfiniteAtom, InfiniteList } from "../../types/reads.js";
import { PagedEntry } from "./paged-entry.js";

/** Reads an endless list: gives its pages as `state`, and `hasMore`, `more` and `loadMore`. */
export const useInfiniteAtom = <Page, E>(atom: InfiniteAtom<Page, E>): InfiniteList<Page, E> => {
  const entry = useStore().store.cache.entryOf<unknown>(atom) as PagedEntry;
  inDevelopment(() => {
    if (!(entry instanceof PagedEntry)) {
      throw new Error(
        "effect-micro-hooks: useInfiniteAtom needs an atom from infiniteAtom, or a member of an infiniteQuery. Read other atoms with useAtomValue.",
      );
    }
  });
  const state = useAtomValue(atom);
  const subscribe = useMemo(
    () => (onChange: () => void) => subscribeComponent(entry, onChange, true),
    [entry],
  );
  const getMore = () => {
    markDelivered(entry.more);
    return unwrap(entry.more) as AsyncState<Page, E>;
  };
  const pages = latestValue(state);
  return {
    state,
    // A state that is not the entry's own is a server's, which the entry may not have yet.
    hasMore: !!pages && entry.hasMoreAfter(state === entry.value ? undefined : pages),
    more: useSyncExternalStore(subscribe, getMore, () => IDLE),
    loadMore: useOperation((latest) => (latest as PagedEntry).loadMore(), atom),
  };
};
