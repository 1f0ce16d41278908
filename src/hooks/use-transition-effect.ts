"use client";

import { defect, type FromAsync, type Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import { success } from "../core/state.js";
import { type Props, show } from "../core/task.js";
import { createWrite } from "../core/write.js";
import { useTransition } from "../host.js";
import { useTask } from "./use-task.js";

export const bindUseTransitionEffect =
  (runtime: Runtime, fromAsync: FromAsync) =>
  (options?: Props): [isPending: boolean, start: unknown] => {
    const [isRendering, startTransition] = useTransition();
    const view = useTask(runtime, { ...options }, (task) => {
      const write = createWrite(task);
      const build = (source: unknown): unknown => {
        const work = toProgram(source) as Partial<PromiseLike<unknown>>;
        if (!work.then) return work;
        // Handled now: the program may have to wait for services, and the promise will not.
        const outcome = Promise.resolve(work).then(success, defect);
        return fromAsync(() => outcome);
      };
      task.call = (source: unknown) => {
        let done: unknown;
        startTransition(() => {
          done = write(
            () => build(source),
            "parallel",
            (_, busy) => show(task, { busy }),
          );
        });
        return done;
      };
    });
    return [isRendering || !!view.busy, view.task.owner.call];
  };
