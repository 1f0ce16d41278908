import { type Call, createCall } from "./call.js";
import type { Work } from "./runtime.js";
import type { AsyncState } from "./state.js";
import type { Task } from "./task.js";

/**
 * Calls that take turns with each other: those of one hook, one `mutation` or one scope. The
 * generations of an identity share it, because a write goes on after new services or a sign-in.
 */
export interface Queue {
  /** The calls that have no outcome yet, oldest first. */
  readonly calls: Set<Call>;
  /** What a queued call waits for. It is absent once the newest call has closed. */
  tail?: Promise<unknown> | undefined;
}

/** Makes a call that has yet to start. The call tells `onEnd` its outcome, once. */
export type CreateCall<A = unknown, E = unknown> = (
  onEnd: (outcome: AsyncState<A, E>) => void,
) => Call<A, E>;

/** A call that joins a queue. With `waitsItsTurn`, it starts once the queue's newest call has closed. */
export const inQueue =
  <A, E>(
    task: Task,
    queue: Queue,
    waitsItsTurn: boolean,
    build: () => Work<A, E>,
  ): CreateCall<A, E> =>
  (onEnd) => {
    const after = waitsItsTurn ? queue.tail : undefined;
    let passTurn: () => void;
    const tail = (queue.tail = new Promise<void>((resolve) => (passTurn = resolve)));
    const call = createCall(
      task,
      build,
      (outcome) => {
        queue.calls.delete(call);
        onEnd(outcome);
      },
      after,
      () => {
        if (queue.tail === tail) queue.tail = undefined;
        passTurn();
      },
    );
    queue.calls.add(call);
    return call;
  };
