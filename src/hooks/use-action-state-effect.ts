"use client";

import { type CallOptions, call, cancelOf } from "../core/calls.js";
import type { Runtime } from "../core/runtime.js";
import { type AnyState, IDLE, withPrevious } from "../core/state.js";
import { stateView } from "../core/state-view.js";
import type { Task } from "../core/task.js";
import { useTask } from "./use-task.js";

interface ActionTask extends Task {
  settled: AnyState;
}

export const bindUseActionStateEffect =
  (runtime: Runtime) =>
  (
    action: (prev: AnyState, payload: unknown) => unknown,
    initial: AnyState = IDLE,
    options?: CallOptions,
  ): [state: unknown, dispatch: unknown, isPending: boolean, cancel: () => void] => {
    const [view, dispatch] = useTask(
      runtime,
      options,
      (task: ActionTask, payload: unknown) =>
        call(
          task,
          () => action(withPrevious(task.settled, task.view.last), payload),
          options?.concurrency ?? "queue",
          // A call that was interrupted has no result, so the last one that did stands.
          (outcome) => (outcome === IDLE ? task.settled : (task.settled = outcome)),
        ).then(() => {}),
      (task) => stateView((task.settled = initial)),
    );
    return [view.state, dispatch, !!view.busy, cancelOf(view.task.owner)];
  };
