"use client";

import type { ProviderEnv } from "../core/provider-env.js";
import type { Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import { PENDING } from "../core/state.js";
import type { Props } from "../core/task.js";
import { createWrite } from "../core/write.js";
import { useTask } from "./use-task.js";

export const bindUseEffectRuntime =
  (runtime: Runtime) =>
  (options?: Props): unknown =>
    useTask(runtime, { ...options }, (task) => {
      const write = createWrite(task);
      task.call = (source: unknown, { signal }: { signal?: AbortSignal } = {}) =>
        write(
          () => toProgram(source),
          "parallel",
          (outcome, _, cancel) => {
            if (outcome !== PENDING) signal?.removeEventListener("abort", cancel);
            else if (signal?.aborted) cancel();
            else signal?.addEventListener("abort", cancel);
          },
        );
      return { value: { run: task.owner.call, runtime: (task.env as ProviderEnv).runtime } };
    }).value;
