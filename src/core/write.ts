import { repeatUrgently } from "../host/urgent.js";
import { BusyTask } from "./busy-task.js";
import type { Call } from "./call.js";
import type { CreateCall, Queue } from "./queue.js";
import type { View } from "./slot.js";
import { type AsyncState, PENDING } from "./state.js";
import type { Task, TaskProps } from "./task.js";

export interface WriteView extends View {
  /** Whether any call has no outcome yet. */
  readonly isBusy: boolean;
}

type WriteSlot = { readonly task?: Pick<Task, "env"> & { readonly queue: Queue } };

/** The queue of the task that the slot still holds, if that task had the same identity. */
const earlierQueue = ({ slot, env }: Pick<Task, "slot" | "env">): Queue | false => {
  const { task } = slot as WriteSlot;
  return task?.env.identity === env.identity && task.queue;
};

/** A task whose runs are writes, which finish whatever happens to the component. */
export class WriteTask<V extends WriteView, Props extends TaskProps> extends BusyTask<V, Props> {
  /** This task's calls that have no outcome yet, oldest first. */
  readonly calls = new Set<Call>();
  readonly queue: Queue = earlierQueue(this) || { calls: new Set() };

  /**
   * Starts a call. `onChange` hears of it twice: with `PENDING` as it is made, and with its outcome.
   * It gives the change to the view.
   */
  write<A, E>(
    create: CreateCall<A, E>,
    onChange?: (outcome: AsyncState<A, E>, call: Call) => Partial<V> | void,
  ): Promise<AsyncState<A, E>> {
    const change = (outcome: AsyncState<A, E>): void => {
      const changed = onChange?.(outcome, call);
      this.show({ ...this.view, ...changed, isBusy: this.calls.size > 0 });
    };
    const call = create((outcome) => {
      this.calls.delete(call);
      change(outcome);
    });
    this.calls.add(call);
    change(PENDING);
    repeatUrgently(() => this.show(this.view));
    call.start();
    return call.done;
  }
}
