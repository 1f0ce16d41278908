import { onLeave, visitsOf } from "./generation.js";
import { later, NOW } from "./later.js";
import { Run } from "./run.js";
import type { Work } from "./runtime.js";
import { type AsyncState, IDLE } from "./state.js";
import type { Task } from "./task.js";

/** One write: a run that outlives its component but not its user, and whose scope closes when it ends. */
export interface Call<A = unknown, E = unknown> {
  /** Resolves to the call's own state, once its finalizers have ended. */
  readonly done: Promise<AsyncState<A, E>>;
  /**
   * Starting is a separate step, so that the caller can record the call before its program makes or
   * cancels another.
   */
  readonly start: () => void;
  readonly interrupt: () => void;
}

/**
 * `onEnd` is called once, with `idle` for an interruption or a defect. `onClosed` is called once the
 * call and what it waits for, `after`, have both closed.
 */
export const createCall = <A, E>(
  task: Task,
  build: () => Work<A, E>,
  onEnd: (outcome: AsyncState<A, E>) => void,
  after?: Promise<unknown>,
  onClosed?: () => void,
): Call<A, E> => {
  const visits = visitsOf(task.env, !task.isGone);
  // If the user may be about to leave, wait a microtask to find out. React cleans up the children's
  // layout effects before it tells the provider of its commit, and a cleanup may write.
  const run = new Run(
    task,
    "call",
    after ?? (visits.some((visit) => visit.mayEnd) ? NOW : undefined),
  );
  let resolve: ((outcome: AsyncState<A, E>) => void) | undefined;
  let hasUserLeft = false;
  const end = (outcome: AsyncState<A, E>): void => {
    const resolveDone = resolve;
    if (!resolveDone) return;
    resolve = undefined;
    stopWatching();
    // A call that never had its turn has no finalizers to wait for.
    if (run.phase === "waiting") resolveDone(outcome);
    run.stop().then(() => {
      onClosed?.();
      resolveDone(outcome);
    });
    if (hasUserLeft && outcome === IDLE)
      task.env.report(new Error("A write was stopped, as its user has left."));
    onEnd(outcome);
  };
  const interrupt = (): void => end(IDLE);
  // A queued call's turn may come after its user has left, but before `onLeave` has fired.
  const buildForUser = (): Work<A, E> =>
    (hasUserLeft = visits.some((visit) => visit.hasLeft)) ? IDLE : build();
  const stopWatching = onLeave(visits, () => {
    hasUserLeft = true;
    // The call's own program may be what signed the user out. If that program ends within the
    // microtask, its outcome counts.
    later(interrupt);
    run.stop();
  });
  return {
    done: new Promise((resolveDone) => (resolve = resolveDone)),
    start: () => run.start(buildForUser, (outcome) => task.settle(outcome, !resolve, end)),
    interrupt,
  };
};
