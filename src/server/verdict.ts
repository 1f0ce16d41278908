// Which value wins when a server sends one. A mark can prove that the sent value is the newer. Failing
// that, an entry keeps any value of its own, and asks the server if the two differ.
import type { Member } from "../cache/query.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Success } from "../core/state.js";
import { marksOf } from "./marks.js";
import { fingerprintOf, hashOf, type Received } from "./payload.js";

/**
 * - `take`: it shows, and nothing is fetched.
 * - `show`: it shows while the atom loads again.
 * - `reload`: the atom keeps what it has, and loads again.
 * - `undefined`: nothing changes.
 */
export type Verdict = "take" | "show" | "reload" | undefined;

/** The item that an entry took last, unless it has loaded since. */
export interface Taken extends Received {
  /** What the entry cached for it. Any edit makes another object. */
  cached?: Success<unknown> | undefined;
}

/** How far two clocks that are both right may seem to differ, with the time that a page takes to make. */
const CLOCK_SLACK_MS = 10_000;

/** Servers' stamps are compared only with each other. With no stamp, neither item is the older. */
export const isOlder = (item: Received, than: Received | undefined): boolean =>
  item.stamp < Number(than?.stamp);

export const isVouchedFor = (entry: QueryEntry, item: Received): unknown =>
  marksOf.get(entry.cache)?.vouchesFor(entry, item);

/**
 * Whether an item came with a document that a cache may have kept, from before a write that this page
 * knows nothing of. It compares two clocks, so it may only add a load.
 */
const mayBeFromOldDocument = ({ atom }: QueryEntry, item: Received): boolean => {
  if (!item.isOfDocument) return false;
  const { keepAlive, staleTime = keepAlive ? Infinity : 0 } = atom.options;
  const [visit] = performance.getEntriesByType?.("navigation") ?? [];
  return (
    (visit as PerformanceNavigationTiming | undefined)?.type === "back_forward" ||
    performance.timeOrigin - item.stamp > staleTime + CLOCK_SLACK_MS
  );
};

export const judge = (entry: QueryEntry, item: Received, last: Taken | undefined): Verdict => {
  const { cached, state, invalidatedBy = "stale" } = entry;
  const { invalid, isRestored, markedAt } = item;
  if (isVouchedFor(entry, item) && markedAt > (last?.markedAt ?? 0))
    return invalid ? "show" : "take";

  const needsCheck = invalid || (!isRestored && mayBeFromOldDocument(entry, item));
  const isEqual = (): boolean => fingerprintOf(entry) === hashOf(item.value);
  const hasValue = cached && !entry.node?.hasOtherInputs;
  if (hasValue && isRestored) return;
  // A failure turns to `pending` when its last reader leaves.
  const hasFailed = "error" in state || (hasValue && state._tag === "pending" && !entry.isRunning);
  if (!hasValue || (hasFailed && isEqual())) {
    // The failure has closed whatever an effect atom's or a stream's run was following.
    const mustRun = hasFailed && !(entry.atom as Member).queryName;
    return needsCheck || mustRun || entry.cache.owner.hasChanged ? "show" : "take";
  }

  // A streamed part may repeat what an earlier one has sent.
  const isRepeat = last?.stamp === item.stamp && hashOf(last.value) === hashOf(item.value);
  if (!isRepeat && last?.cached === cached && invalidatedBy === "stale") {
    if (isOlder(item, last)) {
      // Only one process's stamps are sure to be in order.
      if (item.clock === last.clock) return;
      // The value on show may hold a write that a slow server's later stamp lacks.
    } else if (markedAt >= last.markedAt) return needsCheck ? "show" : "take";
  }
  if (invalid || !(isRepeat || isEqual())) return "reload";
};
