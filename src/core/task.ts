import { createRun, type Env, type Stop } from "./run.js";
import { type Defect, defect, type Outcome, type Runtime } from "./runtime.js";
import { type AnyState, IDLE, type Success, withPrevious } from "./state.js";

/** The arguments of a hook's latest committed render. Each hook adds its own. */
export interface Props {
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** One use of a hook, for the life of its component. */
export interface Owner<P extends Props = Props> {
  props: P;
  task: Task<P>;
  render(view: View<P>): void;
  /** The function that the hook returns. It keeps its identity and calls the current task's. */
  readonly call: (...args: unknown[]) => unknown;
  /** Stops the newest read. It is here so that a read waits for the previous task's finalizers. */
  stopRead?: Stop;
  cancel?: () => void;
}

/** A hook's work for one provider and one set of deps. */
export interface Task<P extends Props = Props> {
  readonly runtime: Runtime;
  readonly env: Env;
  readonly owner: Owner<P>;
  /** The newest view, which the UI may not have rendered yet. */
  view: View<P>;
  /** True from cleanup until the next setup, if there is one. */
  gone?: boolean;
  /** The outcome that the hook means to show. */
  due?: Outcome;
  setup?: () => void;
  cleanup?: () => void;
  call?: (...args: never[]) => unknown;
  cancel?: () => void;
}

/** An immutable snapshot of what a hook renders. */
export interface View<P extends Props = Props> {
  readonly task: Task<P>;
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
const abandon = (task: Task, outcome: Outcome | undefined): void => {
  if (unseen.delete(outcome as Outcome)) task.env.report((outcome as Defect).error);
};

export const show = (task: Task, change: Partial<View>): void => {
  task.view = { ...task.view, ...change };
  task.owner.render(task.view);
};

/** Marks `outcome` as the one to be shown, in place of the last. */
export const setDue = (task: Task, outcome: Outcome): void => {
  const displaced = task.due;
  task.due = outcome;
  if (displaced !== outcome) abandon(task, displaced);
};

/** The part of a view that holds `outcome` as an `AsyncState`. */
export const stateView = (outcome: AnyState, last?: Success<unknown>): Partial<View> => ({
  outcome,
  last: outcome._tag === "success" ? outcome : last,
  state: withPrevious(outcome, last),
});

export const showState = (task: Task, outcome: AnyState): void => {
  setDue(task, outcome);
  if (outcome !== task.view.outcome) show(task, stateView(outcome, task.view.last));
};

/** Sends a defect to the error boundary, which takes only one, and only while mounted. */
export const crash = (task: Task, outcome: Defect): void => {
  unseen.add(outcome);
  if (task.gone || task.view.defect) abandon(task, outcome);
  else show(task, { defect: outcome });
};

/** A run whose errors go where the task's should. `onEnd` hears only of a run that still counts. */
export const createTaskRun = (
  task: Task,
  build: () => unknown,
  onEnd: ((outcome: AnyState) => void) | undefined,
  after: Promise<unknown> | undefined,
): [start: () => void, stop: Stop] =>
  createRun(
    task.runtime,
    task.env,
    build,
    (outcome, stale) => {
      const { onError } = task.owner.props;
      if (outcome._tag === "defect") {
        // After a stop, this is a finalizer's doing and no reason to take the UI down.
        if (stale) task.env.report(outcome.error);
        else crash(task, outcome);
      }
      if (outcome._tag === "failure" && !onError) unseen.add(outcome);
      try {
        if (!stale) onEnd?.(outcome._tag === "defect" ? IDLE : outcome);
        if (outcome._tag === "failure") {
          if (task.gone || task.due !== outcome) abandon(task, outcome);
          onError?.(outcome.error);
        }
      } catch (error) {
        crash(task, defect(error));
      }
    },
    after,
  );

export const setUp = (task: Task): (() => void) => {
  task.gone = false;
  task.setup?.();
  return () => {
    task.gone = true;
    task.owner.stopRead?.();
    task.cleanup?.();
    abandon(task, task.due);
    abandon(task, task.view.defect);
  };
};
