"use client";

import { isRendering } from "../cache/batch.js";
import { useStore } from "../cache/use-store.js";
import { later } from "../core/later.js";
import { IDLE } from "../core/state.js";
import { useSyncExternalStore } from "../host/external-store.js";
import { useMemo } from "../host/render.js";
import type { Mutation, MutationCall } from "../types/mutations.js";
import type { Queue } from "./queue.js";
import { isQueued, type QueuedCall } from "./queued-call.js";
import { type Status, statusIn } from "./status.js";

/** A stored call of any mutation. `isCallOf` gives its arguments and its error their types. */
export interface StoredCall<Args extends unknown[] = unknown[], E = unknown>
  extends MutationCall<Args, E> {
  readonly id: string;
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

const rows = /* @__PURE__ */ new WeakMap<QueuedCall, StoredCall>();

/** The same object until the call's state changes. */
const rowOf = (call: QueuedCall, { retry, change }: Queue): StoredCall => {
  const { id, name, args, state } = call;
  if (rows.get(call)?.state !== state)
    rows.set(call, {
      id,
      name,
      args,
      state: state as StoredCall["state"],
      retry: () => retry(call),
      discard: () => void (isQueued(call) && change(call, IDLE)),
    });
  return rows.get(call) as StoredCall;
};

const firstPlaceOf = (call: QueuedCall): number => call.firstPlace ?? call.place;

/** It gives `last` again, or at least its `calls`, where nothing in those has changed. */
const statusFrom = ({ source }: Status, last: OfflineStatus): OfflineStatus => {
  if (!source) return UNREAD;
  const { queue } = source;
  const calls = [...queue.calls.values()]
    .sort((one, other) => firstPlaceOf(one) - firstPlaceOf(other))
    .map((call) => rowOf(call, queue));
  const isRestored = source.isRestored();
  const waitingOn = queue.firstPending()?.wait?.error ?? source.hiddenError();
  if (calls.length !== last.calls.length || calls.some((row, index) => row !== last.calls[index]))
    return { isRestored, calls, waitingOn };
  const isSame = isRestored === last.isRestored && Object.is(waitingOn, last.waitingOn);
  return isSame ? last : { isRestored, calls: last.calls, waitingOn };
};

const watch = (status: Status) => {
  let shown = UNREAD;
  let shownAt: number | undefined;
  return {
    subscribe: (onChange: () => void) => {
      const listener = (): void => void (isRendering ? later(onChange) : onChange());
      status.listeners.add(listener);
      return () => void status.listeners.delete(listener);
    },
    get: (): OfflineStatus => {
      if (shownAt !== status.changes) shown = statusFrom(status, shown);
      shownAt = status.changes;
      return shown;
    },
  };
};

/** Tells what the provider's `OfflineBoundary` has yet to send, and what it is waiting on. */
export const useOfflineStatus = (): OfflineStatus => {
  const { store } = useStore();
  const { cache } = store;
  const { subscribe, get } = useMemo(() => watch(statusIn(cache)), [cache]);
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
