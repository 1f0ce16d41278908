"use client";

import { isRendering } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import { useStore } from "../cache/use-store.js";
import { later } from "../core/later.js";
import { callsIn } from "../features/mutations/call-list.js";
import { useSyncExternalStore } from "../host/external-store.js";
import { useMemo } from "../host/render.js";
import type { Mutation, MutationCall } from "../types/mutations.js";
import type { QueuedCall } from "./queued-call.js";
import { statusIn } from "./status.js";

/** A stored call of any mutation. `isCallOf` gives its arguments and its error their types. */
export interface StoredCall<Args extends unknown[] = unknown[], E = unknown>
  extends MutationCall<Args, E> {
  /** Its mutation's name. */
  readonly name: string;
}

/** What `useOfflineStatus` gives. */
export interface OfflineStatus {
  /** Storage has been read, or has failed. Until then an empty `calls` says nothing. */
  readonly isRestored: boolean;
  /** The pending and failed calls of all mutations, in the order in which they were first made. */
  readonly calls: readonly StoredCall[];
  /** The first pending call's latest error, or else an error that a read in use is hiding. */
  readonly waitingOn: unknown;
}

const UNREAD: OfflineStatus = { isRestored: false, calls: [], waitingOn: undefined };

const firstPlaceOf = (call: QueuedCall): number => call.firstPlace ?? call.place;

/** It gives `last` again, or at least its `calls`, where nothing in those has changed. */
const statusFrom = (cache: Cache, last: OfflineStatus): OfflineStatus => {
  const { source } = statusIn(cache);
  if (!source) return UNREAD;
  const { queue, reads } = source;
  const { rows } = callsIn(cache).callList;
  const calls = [...queue.calls.values()]
    .sort((one, other) => firstPlaceOf(one) - firstPlaceOf(other))
    .flatMap(({ id }) => (rows.get(id)?.call as StoredCall | undefined) ?? []);
  const isRestored = source.isRestored();
  const waitingOn = queue.firstPending()?.wait?.error ?? reads.hiddenErrors.values().next().value;
  if (calls.length !== last.calls.length || calls.some((row, index) => row !== last.calls[index]))
    return { isRestored, calls, waitingOn };
  const isSame = isRestored === last.isRestored && Object.is(waitingOn, last.waitingOn);
  return isSame ? last : { isRestored, calls: last.calls, waitingOn };
};

const watch = (cache: Cache) => {
  const status = statusIn(cache);
  let shown = UNREAD;
  let shownAt: number | undefined;
  return {
    subscribe: (onChange: () => void) => {
      const listener = (): void => void (isRendering ? later(onChange) : onChange());
      status.listeners.add(listener);
      return () => void status.listeners.delete(listener);
    },
    get: (): OfflineStatus => {
      if (shownAt !== status.changes) shown = statusFrom(cache, shown);
      shownAt = status.changes;
      return shown;
    },
  };
};

/** Tells what the provider's `OfflineBoundary` has yet to send, and what it is waiting on. */
export const useOfflineStatus = (): OfflineStatus => {
  const { store } = useStore();
  const { cache } = store;
  const { subscribe, get } = useMemo(() => watch(cache), [cache]);
  // After a reset the component must render and find the new cache, though its status is the same.
  const getCache = () => store.cache;
  useSyncExternalStore(subscribe, getCache, getCache);
  return useSyncExternalStore(subscribe, get, () => UNREAD);
};

/** Whether a stored call is one of `mutation`'s. It narrows the call's arguments and its error. */
export const isCallOf = <Args extends unknown[], A, E>(
  call: StoredCall,
  mutation: Mutation<Args, A, E>,
): call is StoredCall<Args, E> => call.name === mutation.name;
