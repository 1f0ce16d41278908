import type { Run } from "./run.js";
import type { AnyState } from "./state.js";

/** What a hook renders. */
export interface View {
  /** The outcome that it shows, if any. Once that has been rendered, its error is delivered. */
  readonly outcome?: AnyState | undefined;
}

/** A component's state: its slot, and the last view that a task has asked it to render. */
export interface Frame<Of = object> {
  readonly slot: Of;
  readonly task?: object;
  /** If this is absent, the component renders the task's newest view. */
  view?: View | undefined;
}

/**
 * One use of a hook, for the life of its component. The hook's tasks occupy the slot one after
 * another. `read` writes `lastRead`, and `useTask` writes the other fields.
 */
export interface Slot<Props> {
  /** The hook's arguments, from the latest render that committed. */
  props: Props;
  /** The frame of the latest render. */
  frame: Frame;
  setFrame(frame: Frame<this>): void;
  /** The newest read. It is here so that a task's first read waits for the last task's finalizers. */
  lastRead?: Run;
}

/** A slot as the hook's functions see it. */
export interface Latest<T, Props> extends Slot<Props> {
  /** The task of the latest render that committed, and before that the first. */
  task: T;
}
