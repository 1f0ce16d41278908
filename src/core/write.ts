import { repeatUrgently } from "../host/urgent.js";
import { createRun } from "./run.js";
import { type AnyState, IDLE, PENDING } from "./state.js";
import { settle, show, type Task, type View } from "./task.js";

/** Ends a call with an outcome, or with none interrupts it. It also identifies the call. */
export type Finish = (outcome?: AnyState) => void;

export interface WriteTask extends Task {
  /** The calls that have no outcome yet. */
  calls?: Set<Finish>;
  /** The newest call, until its finalizers have ended. */
  tail?: Promise<AnyState> | undefined;
}

/**
 * Runs a program that outlives its component, and resolves once its finalizers have ended.
 *
 * `onChange` hears of the call twice: with `PENDING` as it is accepted, and with its outcome. It
 * gives the change to the view.
 */
export const write = (
  task: WriteTask,
  build: () => unknown,
  queued: boolean,
  onChange?: (outcome: AnyState, call: Finish) => Partial<View> | void,
): Promise<AnyState> => {
  const calls = (task.calls ??= new Set());
  const change = (outcome: AnyState): void =>
    show(task, { ...onChange?.(outcome, finish), busy: calls.size > 0 });
  const finish: Finish = (outcome = IDLE) => {
    if (!calls.delete(finish)) return;
    stop().then(() => {
      if (task.tail === done) task.tail = undefined;
      resolve(outcome);
    });
    change(outcome);
  };
  const [start, stop] = createRun(
    task.runtime,
    task.env,
    build,
    (outcome, stale) => settle(task, outcome, stale, finish),
    queued && task.tail,
  );

  // The call is on the books before its program starts, as that may call or cancel in turn.
  let resolve: (outcome: AnyState) => void;
  const done = (task.tail = new Promise((resolveDone) => (resolve = resolveDone)));
  calls.add(finish);
  change(PENDING);
  repeatUrgently(() => task.render(task.view));
  start();
  return done;
};
