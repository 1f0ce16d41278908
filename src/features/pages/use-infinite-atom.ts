"use client";

import { unwrap } from "../../cache/kinds.js";
import { subscribeComponent, useAtomValue } from "../../cache/use-atom-value.js";
import { useStore } from "../../cache/use-store.js";
import { inDevelopment } from "../../core/development.js";
import { IDLE, latestValue } from "../../core/state.js";
import { markDelivered } from "../../core/undelivered.js";
import { useSyncExternalStore } from "../../host/external-store.js";
import { useMemo } from "../../host/render.js";
import { useOperation } from "../../store/use-operation.js";
import type { InfiniteAtom, InfiniteList, TwoWayAtom, TwoWayList } from "../../types/reads.js";
import { PagedEntry } from "./paged-entry.js";
import type { TwoWayEntry } from "./two-way-entry.js";

/** A two-way list uses the one subscription and the one operation here for both of its ends. */
type ListEntry = PagedEntry & Partial<Pick<TwoWayEntry, "readEnds" | "describe">>;

/** Reads a list that grows both ways. It also gives `hasEarlier`, `earlier`, `loadEarlier` and `restart`. */
export function useInfiniteAtom<Page, E>(atom: TwoWayAtom<Page, E>): TwoWayList<Page, E>;
/** Reads an endless list: gives its pages as `state`, and `hasMore`, `more` and `loadMore`. */
export function useInfiniteAtom<Page, E>(atom: InfiniteAtom<Page, E>): InfiniteList<Page, E>;
export function useInfiniteAtom(atom: InfiniteAtom<unknown, unknown>): object {
  const entry = useStore().store.cache.entryOf<unknown>(atom) as ListEntry;
  inDevelopment(() => {
    if (!(entry instanceof PagedEntry)) {
      throw new Error(
        "effect-micro-hooks: useInfiniteAtom needs an atom from infiniteAtom, or a member of an infiniteQuery or a twoWayQuery. Read other atoms with useAtomValue.",
      );
    }
  });
  const state = useAtomValue(atom);
  const subscribe = useMemo(
    () => (onChange: () => void) => subscribeComponent(entry, onChange, true),
    [entry],
  );
  const getEnds = (): unknown => {
    markDelivered(entry.more);
    return entry.readEnds?.() ?? unwrap(entry.more);
  };
  const ends = useSyncExternalStore(subscribe, getEnds, () => IDLE);
  const pages = latestValue(state);
  const list = {
    state,
    // A state that is not the entry's own is a server's, which the entry may not have yet.
    hasMore: !!pages && entry.hasMoreAfter(state === entry.value ? undefined : pages),
    more: ends,
    loadMore: useOperation((latest, request) => (latest as PagedEntry).loadMore(request), atom),
  };
  return entry.describe?.(list) ?? list;
}
