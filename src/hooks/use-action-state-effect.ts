"use client";

import { createCalls } from "../core/calls.js";
import type { Runtime } from "../core/runtime.js";
import { type AnyState, IDLE, withPrevious } from "../core/state.js";
import { stateView } from "../core/task.js";
import { cancelOf } from "../core/write.js";
import type { CallOptions } from "./options.js";
import { useTask } from "./use-task.js";

export const bindUseActionStateEffect =
  (runtime: Runtime) =>
  (
    action: (prev: AnyState, payload: unknown) => unknown,
    initial: AnyState = IDLE,
    options?: CallOptions,
  ): [state: unknown, dispatch: unknown, isPending: boolean, cancel: () => void] => {
    const view = useTask(runtime, { ...options, action }, (task) => {
      let settled = initial;
      // A call that was interrupted has no result, so the last one that did stands.
      const call = createCalls(task, (outcome) => {
        if (outcome !== IDLE) settled = outcome;
        return settled;
      });
      task.call = async (payload: unknown) => {
        const { action, concurrency = "queue" } = task.owner.props;
        await call(() => action(withPrevious(settled, task.view.last), payload), concurrency);
      };
      return stateView(initial);
    });
    return [view.state, view.task.owner.call, !!view.busy, cancelOf(view.task.owner)];
  };
