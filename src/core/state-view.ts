import { type AnyState, type Success, withPrevious } from "./state.js";
import { abandon, show, type Task, type View } from "./task.js";

/** The part of a view that holds `outcome` as an `AsyncState`. */
export const stateView = (outcome: AnyState, last?: Success<unknown>): Partial<View> => ({
  outcome,
  last: outcome._tag === "success" ? outcome : last,
  state: withPrevious(outcome, last),
});

/** Marks `outcome` as the one to be shown, in place of the last. */
export const setDue = (task: Task, outcome: AnyState): void => {
  const displaced = task.due;
  task.due = outcome;
  if (displaced !== outcome) abandon(task, displaced);
};

export const showState = (task: Task, outcome: AnyState): void => {
  setDue(task, outcome);
  if (outcome !== task.view.outcome) show(task, stateView(outcome, task.view.last));
};

/** A read's first view. It keeps the last value of the task before, unless services have changed. */
export const firstView = (task: Task, previous: Task | undefined, state: AnyState): Partial<View> =>
  stateView(state, previous?.env === task.env ? previous.view.last : undefined);
