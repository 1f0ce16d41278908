import { NOW } from "./later.js";
import { type Reason, Run, tracer } from "./run.js";
import type { Work } from "./runtime.js";
import type { AsyncState } from "./state.js";
import type { Task } from "./task.js";

/**
 * Runs a program in place of the hook's last read, once that one's finalizers have ended.
 *
 * A read never starts at once: by the next microtask the commit is over, so StrictMode's trial
 * mount has run nothing. After cleanup it does nothing, and the next setup, if any, reads again.
 */
export const read = <A, E>(
  task: Task,
  build: () => Work<A, E>,
  onEnd?: (outcome: AsyncState<A, E>) => void,
  reason: Reason = tracer?.reasonForSetUp(task) ?? "mount",
): void => {
  if (task.isGone) return;
  const { slot } = task;
  slot.lastRead = new Run(task, reason, slot.lastRead?.stop() ?? NOW);
  slot.lastRead.start(build, (outcome, wasStopped) => task.settle(outcome, wasStopped, onEnd));
};
