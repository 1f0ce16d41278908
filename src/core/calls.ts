import { type AnyState, IDLE, PENDING } from "./state.js";
import { setDue, stateView } from "./state-view.js";
import type { Options, Owner } from "./task.js";
import { type WriteTask, write } from "./write.js";

/**
 * What a call does while another is under way: run beside it, wait for it, interrupt it, or give
 * up.
 */
export type Concurrency = "parallel" | "queue" | "latest" | "drop";

export interface CallOptions extends Options {
  readonly concurrency?: Concurrency | undefined;
}

interface CallTask extends WriteTask {
  newest?: unknown;
}

/** Its `calls` are those of all its tasks, as a write outlives a change of services. */
type CallOwner = Owner & Pick<WriteTask, "calls">;

const cancelAll = ({ calls = new Set() }: Pick<WriteTask, "calls">): void => {
  for (const finish of [...calls]) finish();
};

export const cancelOf = (owner: CallOwner): (() => void) =>
  (owner.secondCall ??= () => cancelAll(owner));

/**
 * Writes that share one `AsyncState`: pending while any call is, then that of the last one started.
 * `shownFor` may name another state to show for a call's outcome.
 */
export const call = (
  task: CallTask,
  build: () => unknown,
  concurrency: Concurrency = "parallel",
  shownFor = (outcome: AnyState): AnyState => outcome,
): Promise<AnyState> => {
  if (concurrency === "drop" && task.calls?.size) return Promise.resolve(IDLE);
  if (concurrency === "latest") cancelAll(task);
  if (
    !(/* @__PURE__ */ ["parallel", "queue", "latest", "drop"].includes(concurrency)) &&
    process.env.NODE_ENV !== "production"
  ) {
    throw new Error(
      `effect-micro-hooks: "${concurrency}" is not a concurrency. Use "parallel", "queue", "latest" or "drop".`,
    );
  }

  return write(task, build, concurrency !== "parallel", (outcome, self) => {
    const calls = ((task.owner as CallOwner).calls ??= new Set());
    if (outcome === PENDING) calls.add((task.newest = self));
    else calls.delete(self);
    const state = outcome === PENDING ? outcome : shownFor(outcome);
    if (self === task.newest) setDue(task, state);
    const shown = task.calls?.size ? PENDING : (task.due as AnyState);
    const last = outcome._tag === "success" ? outcome : task.view.last;
    if (shown !== task.view.outcome || last !== task.view.last) return stateView(shown, last);
  });
};
