"use client";

import { inQueue } from "../core/queue.js";
import { defect, type Runtime } from "../core/runtime.js";
import { toWork, type WorkOf } from "../core/source.js";
import { type AsyncState, success } from "../core/state.js";
import type { TaskProps } from "../core/task.js";
import { WriteTask, type WriteView } from "../core/write.js";
import { useTransition } from "../host/transition.js";
import type { Options, Resolved } from "../types/hooks.js";
import type { ErrorOf, Source } from "../types/program.js";
import { useDebugValue } from "./use-debug-value.js";
import { useTask } from "./use-task.js";

type MaybePromise = Partial<PromiseLike<unknown>>;
type Done<P> = Promise<AsyncState<Resolved<P>, ErrorOf<P>>>;

/**
 * Turns a promise into a promise of an outcome. The handlers go on now, because the run may wait
 * for services, and a rejection would be unhandled meanwhile.
 */
const build = <P>(source: Source<P>): WorkOf<P> => {
  const work = toWork(source);
  return ((work as MaybePromise).then?.(success, defect) as WorkOf<P> | undefined) ?? work;
};

export const bindUseTransitionEffect = (runtime: Runtime) => {
  const runtimeForPromises: Runtime = (work, services, report, onExit) =>
    (work as MaybePromise).then
      ? void (work as PromiseLike<never>).then(onExit)
      : runtime(work, services, report, onExit);

  return function useTransitionEffect(
    options?: Options<never>,
  ): [isPending: boolean, start: <P>(source: Source<P>) => Done<P>] {
    const [isRendering, startTransition] = useTransition();
    const props: TaskProps = { options };
    const [view, start] = useTask(
      runtimeForPromises,
      props,
      (site) => new WriteTask<WriteView, TaskProps>(site, { isBusy: false }),
      (latest) =>
        <P>(source: Source<P>) => {
          let done: Promise<unknown> | undefined;
          startTransition(() => {
            const { task } = latest;
            done = task.write(inQueue(task, task.queue, false, () => build(source)));
          });
          return done as Done<P>;
        },
    );
    const isPending = isRendering || view.isBusy;
    useDebugValue(isPending);
    return [isPending, start];
  };
};
