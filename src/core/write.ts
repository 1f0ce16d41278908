import { repeatUrgently } from "../host/urgent.js";
import { BusyTask } from "./busy-task.js";
import { type Call, createCall } from "./call.js";
import type { Work } from "./runtime.js";
import type { View } from "./slot.js";
import { type AsyncState, PENDING } from "./state.js";
import type { Task, TaskProps } from "./task.js";

export interface WriteView extends View {
  /** Whether any call has no outcome yet. */
  readonly isBusy: boolean;
}

/**
 * What a queued call waits for. The generations of one identity share it, because a write goes on
 * after new services or a sign-in, and the next write must not overtake it.
 */
export interface Turns {
  /** The newest call's `done`, until that has resolved. */
  tail?: Promise<unknown> | undefined;
}

/** Calls that take turns with each other: one hook's, or every component's of one `mutation`. */
export interface Queue {
  /** The calls that have no outcome yet, oldest first. */
  readonly calls: Set<Call>;
  readonly turns: Turns;
  /** Replaces `createCall` for a queue that tracks its calls, or that stores them to send later. */
  readonly createCall?: typeof createCall;
}

type WriteSlot = { readonly task?: Pick<Task, "env"> & Queue };

/** A task whose runs are writes, which finish whatever happens to the component. */
export class WriteTask<V extends WriteView, Props extends TaskProps> extends BusyTask<V, Props> {
  /** This task's calls that have no outcome yet, oldest first. */
  readonly calls = new Set<Call>();
  /** While a task is being made, its slot still holds the task before it. */
  readonly turns: Turns =
    (this.slot as WriteSlot).task?.env.identity === this.env.identity
      ? (this.slot as WriteSlot as Required<WriteSlot>).task.turns
      : {};

  /**
   * `onChange` hears of the call twice: with `PENDING` as it is accepted, and with its outcome. It
   * gives the change to the view.
   */
  write<A, E>(
    build: () => Work<A, E>,
    isQueued: boolean,
    onChange?: (outcome: AsyncState<A, E>, call: Call) => Partial<V> | void,
    queue: Queue = this,
  ): Promise<AsyncState<A, E>> {
    const change = (outcome: AsyncState<A, E>): void => {
      const changed = onChange?.(outcome, call);
      this.show({ ...this.view, ...changed, isBusy: this.calls.size > 0 });
    };
    const onEnd = (outcome: AsyncState<A, E>): void => {
      this.calls.delete(call);
      queue.calls.delete(call);
      change(outcome);
    };
    const { turns } = queue;
    const after = isQueued ? turns.tail : undefined;
    const call = (queue.createCall ?? createCall)(this, build, onEnd, after);
    const done = (turns.tail = call.done);
    done.then(() => {
      if (turns.tail === done) turns.tail = undefined;
    });
    this.calls.add(call);
    queue.calls.add(call);
    change(PENDING);
    repeatUrgently(() => this.show(this.view));
    call.start();
    return done;
  }
}
