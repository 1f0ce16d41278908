import { type AnyState, IDLE, PENDING } from "./state.js";
import { createTaskRun, stateView, type Task, type View } from "./task.js";

/**
 * Runs a program in place of the hook's last read, once that one's finalizers have ended.
 *
 * A read never starts at once. By the next microtask the commit is over, so StrictMode's trial
 * mount has run nothing, and `gone` tells a real unmount from a cleanup that a setup followed.
 */
export const read = (
  task: Task,
  build: () => unknown,
  onEnd?: (outcome: AnyState) => void,
): void => {
  const [start, stop] = createTaskRun(
    task,
    () => (task.gone ? IDLE : build()),
    onEnd,
    task.owner.stopRead?.() ?? Promise.resolve(),
  );
  task.owner.stopRead = stop;
  start();
};

/** A read's first view. It keeps the last value of the task before, unless services have changed. */
export const firstView = (
  task: Task,
  previous: Task | undefined,
  skipped: boolean,
): Partial<View> =>
  stateView(skipped ? IDLE : PENDING, previous?.env === task.env ? previous.view.last : undefined);
