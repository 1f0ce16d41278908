// `awaitRefresh`: a hook's call lasts until the loads that its tags have caused have ended.
import type { Entry } from "../../cache/cache.js";
import { isQuery } from "../../cache/kinds.js";
import { perCache } from "../../cache/per-cache.js";
import type { QueryEntry } from "../../cache/query-entry.js";
import { later } from "../../core/later.js";
import type { CreateCall } from "../../core/queue.js";
import { type AnyState, IDLE } from "../../core/state.js";
import type { Task } from "../../core/task.js";
import { markDelivered, markUndelivered, reportUndelivered } from "../../core/undelivered.js";
import { loadAgain, loadInFlight } from "../../store/loads.js";
import { setMembership } from "../../store/sets.js";
import type { CallPatches } from "./patches.js";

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

/** Has a call tell its hook of its outcome only once the loads that `patches` starts have ended. */
export const awaitingRefresh =
  (task: Task, patches: CallPatches, create: CreateCall): CreateCall =>
  (onEnd) => {
    let release: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    let hasEnded = false;
    const invalidate = patches.invalidate.bind(patches);
    // A queue may put the loads off, and then passes an `expire` that only marks.
    patches.invalidate = (tags, expire) => {
      const loads: Promise<void>[] = [];
      const load = (entry: QueryEntry): void => {
        loadAgain(entry);
        if (isQuery(entry)) loads.push(refreshed(entry));
      };
      invalidate(tags, expire ?? load);
      if (!expire) Promise.all(loads).then(release);
    };
    const call = create((outcome: AnyState) => {
      hasEnded = true;
      if (outcome === IDLE) return onEnd(outcome);
      // The hook would report a failure that it does not show now.
      const isUndelivered = markDelivered(outcome);
      released.then(() => {
        if (isUndelivered && "error" in outcome) markUndelivered(outcome, task.env.report);
        onEnd(outcome);
        if (task.isGone || task.due !== outcome) reportUndelivered(outcome);
      });
    });
    return {
      start: call.start,
      interrupt: () => (hasEnded ? release() : call.interrupt()),
      done: call.done.then((outcome) =>
        outcome === IDLE ? outcome : released.then(() => outcome),
      ),
    };
  };
