import { createRun } from "./run.js";
import { IDLE } from "./state.js";
import { type OnEnd, settle, type Task } from "./task.js";

/**
 * Runs a program in place of the hook's last read, once that one's finalizers have ended.
 *
 * A read never starts at once. By the next microtask the commit is over, so StrictMode's trial
 * mount has run nothing, and `gone` tells a real unmount from a cleanup that a setup followed.
 */
export const read = (task: Task, build: () => unknown, onEnd?: OnEnd): void => {
  const [start, stop] = createRun(
    task.runtime,
    task.env,
    () => (task.gone ? IDLE : build()),
    (outcome, stale) => settle(task, outcome, stale, onEnd),
    task.owner.stop?.() ?? Promise.resolve(),
  );
  task.owner.stop = stop;
  start();
};
