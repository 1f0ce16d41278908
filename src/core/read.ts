import { NOW } from "./later.js";
import { type Reason, Run, tracer } from "./run.js";
import type { Work } from "./runtime.js";
import type { AsyncState } from "./state.js";
import type { Task } from "./task.js";

/**
 * Runs a program in place of the hook's last read, once the finalizers of that read have ended.
 *
 * A read starts in a microtask, when the commit is over, so StrictMode's trial mount runs nothing.
 * After the task's cleanup this function does nothing, because the next setup reads again.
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
