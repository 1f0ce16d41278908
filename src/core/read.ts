import { createRun } from "./run.js";
import { type OnEnd, settle, type Task } from "./task.js";

/**
 * Runs a program in place of the hook's last read, once that one's finalizers have ended.
 *
 * A read never starts at once: by the next microtask the commit is over, so StrictMode's trial
 * mount has run nothing. After cleanup it does nothing, and the next setup, if any, reads again.
 */
export const read = (task: Task, build: () => unknown, onEnd?: OnEnd): void => {
  if (task.gone) return;
  const [start, stop] = createRun(
    task.runtime,
    task.env,
    build,
    (outcome, stale) => settle(task, outcome, stale, onEnd),
    task.owner.stop?.() ?? Promise.resolve(),
  );
  task.owner.stop = stop;
  start();
};
