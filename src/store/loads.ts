// What becomes of a load in flight when a change makes its answer doubtful.
import type { Load, QueryEntry } from "../cache/query-entry.js";
import type { Outcome } from "../core/runtime.js";
import { reportUndelivered } from "../core/undelivered.js";

/** What only an endless list's entry has. */
export interface NextPage {
  readonly more?: Outcome;
  readonly nextPageRun?: Load | undefined;
  /** Resolves once the runs for further pages that have been stopped have closed. */
  readonly pagesClosed?: Promise<unknown>;
  restartNextPage?(): void;
}

/** Each kind of change has one restart of its own. */
type Change = "invalidation" | "update";

declare module "../cache/query-entry.js" {
  interface Load {
    /** The kinds of change that have used their restart, on this load or on those that it replaces. */
    restartedFor?: readonly Change[];
  }
}

const newestLoad = (entry: QueryEntry & NextPage): Load | undefined =>
  entry.isRunning ? entry.run : entry.nextPageRun;

/** The entry's load, or that of a list's next page, if it may have been answered by now. */
export const loadInFlight = (entry: QueryEntry): Load | undefined => {
  const load = newestLoad(entry);
  return load?.phase === "waiting" ? undefined : load;
};

const noteRestart = (entry: QueryEntry, restartedFor: readonly Change[]): void => {
  const load = newestLoad(entry);
  if (load) load.restartedFor = restartedFor;
};

/**
 * Restarts the load in flight, because its answer may predate a change.
 *
 * A load restarts only once, or a steady feed of changes would starve it. After that it is left to
 * land, and `catchUp` is then called.
 */
export const restartOnce = (
  entry: QueryEntry & NextPage,
  change: Change,
  catchUp: (hasValue: boolean) => void,
): void => {
  const load = loadInFlight(entry);
  if (!load) return;
  const { restartedFor = [] } = load;
  if (restartedFor.includes(change)) (load.afterLanding ??= []).push(catchUp);
  else {
    if (entry.isRunning) entry.invalidate("invalidate");
    else entry.restartNextPage?.();
    noteRestart(entry, [...restartedFor, change]);
  }
};

/** Makes the load in flight give way to a later one: by its one restart, or else once it has landed. */
export const outdateLoad = (entry: QueryEntry): void =>
  restartOnce(entry, "invalidation", () => {
    if (entry.isRunning) return;
    // The next load takes the place of a failure before any reader has seen it.
    reportUndelivered(entry.value);
    entry.invalidate("invalidate");
    noteRestart(entry, ["invalidation"]);
  });

export const markStale = (entry: QueryEntry): void => entry.markStale("invalidate");

/** Marks an entry as stale, and sees that an active one gets a value that is asked for after now. */
export const loadAgain = (entry: QueryEntry): void => {
  if (entry.isRunning) {
    markStale(entry);
    outdateLoad(entry);
  } else entry.invalidate("invalidate");
};
