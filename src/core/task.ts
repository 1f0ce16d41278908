import type { Env, Stop } from "./run.js";
import { DEFECT, type Defect, defect, type Outcome, type Runtime } from "./runtime.js";
import { type AnyState, IDLE, type Success } from "./state.js";

export type Deps = readonly unknown[];

export type OnEnd = (outcome: AnyState) => void;

export interface Options {
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** One use of a hook, for the life of its component. */
export interface Owner {
  // These three are those of the latest render that committed.
  task: Task;
  options: Options | undefined;
  action: (task: Task, ...args: unknown[]) => unknown;

  /** Calls `action`. The hook returns this one, because it keeps its identity. */
  readonly call: (...args: unknown[]) => unknown;
  /** The hook's other function, if it returns two: `cancel` or `setAsEffect`. */
  secondCall?: (argument?: unknown) => unknown;
  /** Stops the newest read. It is here so that a read waits for the previous task's finalizers. */
  stop?: Stop;
}

/** A hook's work for one provider and one set of deps. */
export interface Task {
  readonly runtime: Runtime;
  env: Env;
  readonly owner: Owner;
  readonly render: (view: View) => void;
  /** The newest view, which the UI may not have rendered yet. */
  view: View;
  /** True from cleanup until the next setup, if there is one. */
  gone?: boolean;
  /** The outcome that the hook means to show. */
  due?: AnyState;
}

/** An immutable snapshot of what a hook renders. */
export interface View {
  readonly task: Task;
  /** `state` as the run gave it, without `previous`. */
  readonly outcome?: AnyState;
  readonly state?: AnyState;
  readonly last?: Success<unknown> | undefined;
  readonly value?: unknown;
  readonly busy?: boolean;
  readonly defect?: Defect;
}

/** Failures and defects that nobody has been told of. Leaving this set is what happens once. */
export const unseen: WeakSet<object> = new WeakSet();

/** Reports an outcome that will never be rendered, unless somebody has seen it. */
export const abandon = (task: Task, outcome: Outcome | undefined): void => {
  if (unseen.delete(outcome as Outcome)) task.env.report((outcome as Defect).error);
};

export const show = (task: Task, change?: Partial<View>): void =>
  task.render((task.view = { ...task.view, ...change }));

/**
 * Passes a run's outcome to `onEnd`, unless it is stale, and sends any error where it should go. A
 * defect goes to the error boundary, which takes only one, and only while mounted. A stale one is a
 * finalizer's doing, and no reason to take the UI down.
 */
export const settle = (task: Task, outcome: Outcome, stale?: boolean, onEnd?: OnEnd): void => {
  const onError = outcome._tag === "failure" && task.owner.options?.onError;
  try {
    if ("error" in outcome && !onError) unseen.add(outcome);
    if (!stale) {
      if (outcome._tag === DEFECT && !task.gone && !task.view.defect)
        show(task, { defect: outcome });
      onEnd?.(outcome._tag === DEFECT ? IDLE : outcome);
    }
    if (task.gone || (task.due !== outcome && task.view.defect !== outcome)) abandon(task, outcome);
    if (onError) onError(outcome.error);
  } catch (error) {
    settle(task, defect(error));
  }
};
