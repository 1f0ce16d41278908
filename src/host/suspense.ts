// React does not say whether a suspended component is still waiting, so these know nothing. As
// function declarations, minifiers drop them along with their calls. `entry` is what the
// readers have suspended on.

/** Call it just before a reader throws its promise. */
export function watchSuspension(_entry: object): void {}

/** How many of the readers are known to be still waiting. */
export function whoStillWaits(_entry: object): "all" | "some" | void {}

/** Whether a reader's boundary is known to be about to render it again. */
export function willBeRetried(_entry: object): boolean | void {}

export function forgetSuspensions(_entry: object): void {}

const BEATS_IN_FIVE_MINUTES = 150;

/**
 * How many heartbeats a woken reader has in which to render again. In a test, React renders nothing
 * until `act` is over, however far a fake clock has been moved inside it.
 */
export const beatsToWait = (): number =>
  (globalThis as { IS_REACT_ACT_ENVIRONMENT?: boolean }).IS_REACT_ACT_ENVIRONMENT
    ? BEATS_IN_FIVE_MINUTES
    : 1;
