"use client";

import { createCall } from "../core/call.js";
import type { Generation } from "../core/generation.js";
import type { Runtime } from "../core/runtime.js";
import type { Latest } from "../core/slot.js";
import { toWork } from "../core/source.js";
import { Task } from "../core/task.js";
import { useMemo } from "../host/render.js";
import type { Options, StateOf } from "../types/hooks.js";
import type { Source } from "../types/program.js";
import { useTask } from "./use-task.js";

type RunProgram = <P>(
  source: Source<P>,
  options?: { readonly signal?: AbortSignal | undefined },
) => Promise<StateOf<P>>;

/** A write that renders nothing, and that a signal can interrupt. */
const runOf =
  (latest: Latest<Task, unknown>): RunProgram =>
  (source, options) => {
    const signal = options?.signal;
    const call = createCall(
      latest.task,
      () => toWork(source),
      (): void => signal?.removeEventListener("abort", call.interrupt),
    );
    signal?.addEventListener("abort", call.interrupt);
    if (signal?.aborted) call.interrupt();
    else call.start();
    return call.done;
  };

const runtimePropOf = (generation: Generation | undefined): unknown =>
  generation && (generation.recipe?.runtime ?? runtimePropOf(generation.parent));

/** `RuntimeProp` is what the app has declared of its provider's `runtime` prop. */
export const bindUseEffectRuntime = <RuntimeProp>(runtime: Runtime) =>
  function useEffectRuntime(options?: Options<unknown>): {
    readonly run: RunProgram;
    readonly runtime: RuntimeProp;
  } {
    const [, run, task] = useTask(runtime, { options }, (site) => new Task(site, {}), runOf);
    return useMemo(() => ({ run, runtime: runtimePropOf(task.env) as RuntimeProp }), [run, task]);
  };
