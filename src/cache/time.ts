import { later } from "../core/later.js";

export const DEFAULT_IDLE_TTL_MS = 300_000;

// A longer timer overflows, and fires at once.
const LONGEST_TIMER_MS = 2 ** 31;

export type Timer = ReturnType<typeof setTimeout>;

/** For a timer that only tidies up, and so is no reason for a Node.js process to live on. */
export const inBackground = (timer: Timer): Timer => {
  (timer as { unref?: () => void }).unref?.();
  return timer;
};

/** The jobs that share a timer. */
type Bucket = Set<() => void> & { timer?: Timer };

/** The buckets that were begun in this tick, by their delay. */
const open = /* @__PURE__ */ new Map<number, Bucket>();

/** Runs `job` after `ms`, unless it is cancelled. A list that unmounts needs only one timer. */
export const expireAfter = (ms: number, job: () => void): (() => void) | undefined => {
  if (!(ms < LONGEST_TIMER_MS)) return;
  const jobs: Bucket = open.get(ms) ?? new Set();
  if (!jobs.size) {
    jobs.timer = inBackground(setTimeout(() => jobs.forEach((due) => void due()), ms));
    later(() => open.delete(ms));
  }
  open.set(ms, jobs.add(job));
  return () => {
    jobs.delete(job);
    if (!jobs.size) clearTimeout(jobs.timer);
  };
};

let lastMoment = 0;

/** A number that is higher each time. It puts this page's events in order, with no clock. */
export const nextMoment = (): number => ++lastMoment;
