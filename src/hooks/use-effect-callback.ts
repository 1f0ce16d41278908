"use client";

import { createCalls } from "../core/calls.js";
import type { Runtime } from "../core/runtime.js";
import { IDLE } from "../core/state.js";
import { stateView } from "../core/task.js";
import { cancelOf } from "../core/write.js";
import type { CallOptions } from "./options.js";
import { useTask } from "./use-task.js";

export const bindUseEffectCallback =
  (runtime: Runtime) =>
  (
    callback: (...args: unknown[]) => unknown,
    options?: CallOptions,
  ): [state: unknown, run: unknown, cancel: () => void] => {
    const view = useTask(runtime, { ...options, callback }, (task) => {
      const call = createCalls(task);
      task.call = (...args: unknown[]) => {
        const { callback, concurrency = "parallel" } = task.owner.props;
        return call(() => callback(...args), concurrency);
      };
      return stateView(IDLE);
    });
    return [view.state, view.task.owner.call, cancelOf(view.task.owner)];
  };
