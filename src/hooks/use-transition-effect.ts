"use client";

import { defect, type Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import { success } from "../core/state.js";
import type { Options } from "../core/task.js";
import { write } from "../core/write.js";
import { useTransition } from "../host/transition.js";
import { useTask } from "./use-task.js";

type Work = Partial<PromiseLike<unknown>>;

const build = (source: unknown): unknown => {
  const work = toProgram(source) as Work;
  // Handled now, because the run may have to wait for services and the promise will not.
  return work.then?.(success, defect) ?? work;
};

export const bindUseTransitionEffect = (runtime: Runtime) => {
  const runtimeForPromises: Runtime = (work, services, report, onExit) =>
    (work as Work).then
      ? void (work as PromiseLike<never>).then(onExit)
      : runtime(work, services, report, onExit);

  return (options?: Options): [isPending: boolean, start: unknown] => {
    const [isRendering, startTransition] = useTransition();
    const [view, start] = useTask(runtimeForPromises, options, (task, source: unknown) => {
      let done: unknown;
      startTransition(() => {
        done = write(task, () => build(source), false);
      });
      return done;
    });
    return [isRendering || !!view.busy, start];
  };
};
