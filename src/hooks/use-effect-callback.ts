"use client";

import { CallsTask } from "../core/calls.js";
import { inQueue } from "../core/queue.js";
import type { Runtime } from "../core/runtime.js";
import { asWork } from "../core/source.js";
import { IDLE } from "../core/state.js";
import type { TaskProps } from "../core/task.js";
import type { CallOptions, CallResult, StateOf } from "../types/hooks.js";
import type { ErrorOf, ValueOf } from "../types/program.js";
import { useDebugValue } from "./use-debug-value.js";
import { useTask } from "./use-task.js";

export type CallsOf<P, Props extends TaskProps> = CallsTask<ValueOf<P>, ErrorOf<P>, Props>;

/** Gives `[state, run, cancel]`. `run` calls the first render's `start`, with the latest props. */
export const useCalls = <Args extends unknown[], P, Props extends TaskProps>(
  runtime: Runtime,
  props: Props,
  start: (task: CallsOf<P, Props>, props: Props, args: Args) => Promise<StateOf<P>>,
): CallResult<Args, P> => {
  const [view, { run, cancel }] = useTask(
    runtime,
    props,
    (site, earlier: CallsOf<P, Props> | undefined): CallsOf<P, Props> =>
      new CallsTask(site, IDLE, earlier),
    (latest) => ({
      run: (...args: Args) => start(latest.task, latest.props, args),
      cancel: () => {
        latest.task.cancel();
        latest.task.clearResult();
      },
    }),
  );
  return [view.state, run, cancel];
};

export const bindUseEffectCallback = (runtime: Runtime) =>
  function useEffectCallback<Args extends unknown[], P>(
    callback: (...args: Args) => P,
    options?: CallOptions<ErrorOf<P>>,
  ): CallResult<Args, P> {
    const props = { callback, options };
    const result = useCalls<Args, P, typeof props>(runtime, props, (task, latest, args) => {
      const concurrency = latest.options?.concurrency ?? "parallel";
      const build = () => asWork(latest.callback(...args));
      return task.call(inQueue(task, task.queue, concurrency !== "parallel", build), concurrency);
    });
    const [state] = result;
    useDebugValue(state);
    return result;
  };
