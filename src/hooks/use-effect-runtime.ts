"use client";

import type { ProviderEnv } from "../core/provider-env.js";
import { createRun } from "../core/run.js";
import type { Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import { type AnyState, IDLE } from "../core/state.js";
import { type Options, settle, type Task } from "../core/task.js";
import { useTask } from "./use-task.js";

/** A write that renders nothing, and that a signal can interrupt. */
const run = (task: Task, source: unknown, options?: { signal?: AbortSignal }): Promise<AnyState> =>
  new Promise((resolve) => {
    const signal = options?.signal;
    const finish = (outcome: AnyState): void => {
      signal?.removeEventListener("abort", abort);
      stop().then(() => resolve(outcome));
    };
    const abort = (): void => finish(IDLE);
    const [start, stop] = createRun(
      task.runtime,
      task.env,
      () => toProgram(source),
      (outcome, stale) => settle(task, outcome, stale, finish),
    );
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    else start();
  });

export const bindUseEffectRuntime =
  (runtime: Runtime) =>
  (options?: Options): unknown => {
    const [view] = useTask(runtime, options, run, (task) => ({
      value: { run: task.owner.call, runtime: (task.env as ProviderEnv).runtime },
    }));
    return view.value;
  };
