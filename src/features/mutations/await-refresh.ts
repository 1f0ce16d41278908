// `awaitRefresh`: a hook's call lasts until the loads that its tags have caused have ended.
import type { Entry } from "../../cache/cache.js";
import { perCache } from "../../cache/per-cache.js";
import type { QueryEntry } from "../../cache/query-entry.js";
import { expireAfter } from "../../cache/time.js";
import { later } from "../../core/later.js";
import type { CreateCall, Queue } from "../../core/queue.js";
import { type AnyState, IDLE } from "../../core/state.js";
import type { Task } from "../../core/task.js";
import { markDelivered, markUndelivered, reportUndelivered } from "../../core/undelivered.js";
import type { Target } from "../../store/changes.js";
import { loadAgain, loadInFlight } from "../../store/loads.js";
import { setMembership } from "../../store/sets.js";
import { LONGEST_WAIT_MS, loadPutOff } from "./invalidation.js";
import { MutationPatches } from "./mutation-patches.js";

/** Hears whether the entry's load has just landed. */
type Watcher = (hasLanded: boolean) => void;

const watchersIn = /* @__PURE__ */ perCache(() => {
  const byEntry = new Map<Entry, Set<Watcher>>();
  return {
    byEntry,
    hear: (event, entry) => byEntry.get(entry)?.forEach((watch) => void watch(event === "settle")),
  };
});

/** Resolves once a load that begins after now has landed, or the entry has stopped loading. */
const refreshed = (entry: QueryEntry): Promise<void> =>
  new Promise((resolve) => {
    const { byEntry } = watchersIn(entry.cache);
    const earlier = loadInFlight(entry);
    const end = (): void => resolve(setMembership(byEntry, entry, watch, false));
    const watch: Watcher = (hasLanded) => {
      if (hasLanded && entry.run !== earlier) end();
      // By the microtask, any load that is to follow has begun.
      else later(() => void (entry.isRunning || end()));
    };
    setMembership(byEntry, entry, watch, true);
    watch(false);
  });

/** The patches of a call that waits for the loads that its tags cause. */
export class AwaitedPatches extends MutationPatches {
  stopWaiting!: () => void;
  readonly refreshed = new Promise<void>((resolve) => (this.stopWaiting = resolve));

  /** A queue that puts the loads off passes a `visit` that only marks, and calls again later. */
  override invalidate(tags: Iterable<Target>, visit?: (entry: QueryEntry) => void): void {
    const loads: Promise<void>[] = [];
    const load = (entry: QueryEntry): void => {
      loadAgain(entry);
      loads.push(refreshed(entry));
    };
    super.invalidate(tags, visit ?? load);
    if (!visit) Promise.all(loads).then(this.stopWaiting);
  }
}

/** Has a call tell its hook of its outcome only once those loads have ended. */
export const awaitingRefresh =
  (task: Task, queue: Queue, patches: AwaitedPatches, create: CreateCall): CreateCall =>
  (onEnd) => {
    /** Set from the call's own end until the hook has been told. */
    let tell: (() => void) | undefined;
    const call = create((outcome: AnyState) => {
      if (outcome === IDLE) return onEnd(outcome);
      // The hook would report a failure that it does not show now.
      const isUndelivered = markDelivered(outcome);
      // The calls that the loads wait for may hang, or may themselves be waiting for this one.
      const cancel = expireAfter(LONGEST_WAIT_MS, () => loadPutOff(queue));
      tell = () => {
        tell = undefined;
        cancel?.();
        patches.stopWaiting();
        if (isUndelivered && "error" in outcome) markUndelivered(outcome, task.env.report);
        onEnd(outcome);
        if (task.isGone || task.due !== outcome) reportUndelivered(outcome);
      };
      patches.refreshed.then(() => tell?.());
    });
    return {
      start: call.start,
      interrupt: () => (tell ?? call.interrupt)(),
      done: call.done.then((outcome) =>
        outcome === IDLE ? outcome : patches.refreshed.then(() => outcome),
      ),
    };
  };
