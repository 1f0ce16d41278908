import { type AnyState, PENDING } from "./state.js";
import { setDue, show, stateView, type Task } from "./task.js";
import { type Concurrency, createWrite } from "./write.js";

/**
 * Writes that share one `AsyncState`: pending while any call is, then that of the last one started.
 * `onEnd` may name another state to show for a call's outcome.
 */
export const createCalls = (
  task: Task,
  onEnd?: (outcome: AnyState) => AnyState,
): ((build: () => unknown, concurrency: Concurrency) => Promise<AnyState>) => {
  const write = createWrite(task);
  let newest: unknown;

  return (build, concurrency) => {
    if (
      !["parallel", "queue", "latest", "drop"].includes(concurrency) &&
      process.env.NODE_ENV !== "production"
    ) {
      throw new Error(
        `effect-micro-hooks: "${concurrency}" is not a concurrency. Use "parallel", "queue", "latest" or "drop".`,
      );
    }
    return write(build, concurrency, (outcome, busy, call) => {
      if (outcome === PENDING) newest = call;
      const state = outcome === PENDING || !onEnd ? outcome : onEnd(outcome);
      const shown = busy ? PENDING : call === newest ? state : (task.due as AnyState);
      const last = outcome._tag === "success" ? outcome : task.view.last;
      if (busy !== task.view.busy || last !== task.view.last) {
        show(task, { ...stateView(shown, last), busy });
      }
      if (call === newest) setDue(task, state);
    });
  };
};
