// Where and when the tags of a call that has ended are invalidated.
import { batch } from "../../cache/batch.js";
import { type Cache, caches } from "../../cache/cache.js";
import type { QueryEntry } from "../../cache/query-entry.js";
import { markStale } from "../../store/loads.js";

/** A call that ends after this much waiting starts the loads, though more calls follow. */
export const LONGEST_WAIT_MS = 5000;

/** The caches that now show what a call's own cache did. */
export const presentCaches = (own: Cache): Cache[] => {
  const { provider, identity, visit } = own.env;
  const next = provider?.task.view?.store?.cache;
  // New services or a sign-in have brought `next`, unless it may be another user's.
  const present = next?.env.identity === identity ? next : own;
  if (!present.isEnded) return [present];
  // Nothing ties a widget that was removed to the one that is added later, so other stores are told.
  return [...caches.refs.values()].flatMap((ref) => {
    const cache = ref.deref();
    return cache && cache.owner !== own.owner && !visit.hasLeft ? cache : [];
  });
};

/** Invalidates one call's tags. `visit` is what that does to each entry, by default a load. */
export type Invalidation = (visit?: (entry: QueryEntry) => void) => void;

/** For each queue, the invalidations that wait for it to empty. */
const putOff = /* @__PURE__ */ new WeakMap<object, { since: number; due: Invalidation[] }>();

/** Starts the loads that a queue has put off. */
export const loadPutOff = (queue: object): void =>
  batch(() => {
    const due = putOff.get(queue)?.due ?? [];
    putOff.delete(queue);
    for (const invalidation of due) invalidation();
  });

/**
 * Invalidates for a call of a queue. With `mayWait`, more calls follow, so its tags are only marked as
 * stale. They load with a later call's.
 */
export const invalidateInTurn = (
  queue: object,
  invalidation: Invalidation,
  mayWait?: boolean,
): void => {
  const now = Date.now();
  const waiting = putOff.get(queue) ?? { since: now, due: [] };
  putOff.set(queue, waiting);
  waiting.due.push(invalidation);
  // A clock that has been set back counts as time gone by.
  if (mayWait && Math.abs(now - waiting.since) < LONGEST_WAIT_MS) invalidation(markStale);
  else loadPutOff(queue);
};
