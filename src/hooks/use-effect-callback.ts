"use client";

import { type CallOptions, call, cancelOf } from "../core/calls.js";
import type { Runtime } from "../core/runtime.js";
import { IDLE } from "../core/state.js";
import { useTask } from "./use-task.js";

export const bindUseEffectCallback =
  (runtime: Runtime) =>
  (
    callback: (...args: unknown[]) => unknown,
    options?: CallOptions,
  ): [state: unknown, run: unknown, cancel: () => void] => {
    const [view, run] = useTask(runtime, options, (task, ...args: unknown[]) =>
      call(task, () => callback(...args), options?.concurrency),
    );
    return [view.state ?? IDLE, run, cancelOf(view.task.owner)];
  };
