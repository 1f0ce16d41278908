"use client";

import { read } from "../core/read.js";
import type { Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import { type AnyState, IDLE, PENDING, reloading } from "../core/state.js";
import { firstView, showState } from "../core/state-view.js";
import type { Deps, Options, Task } from "../core/task.js";
import { checkDeps, useTask } from "./use-task.js";

interface ResultTask extends Task {
  /** The program that was built in render, until its run starts. */
  program?: unknown;
}

export const bindUseEffectResult =
  (runtime: Runtime) =>
  (source: unknown, deps: Deps, options?: Options): [state: unknown, refresh: () => void] => {
    const load = (task: ResultTask): void => {
      const showLoading = (): void => showState(task, reloading(task.view.outcome as AnyState));
      // An idle read is most likely still skipped, and must not flash `pending`.
      if (task.view.outcome !== IDLE) showLoading();
      const next = task.program ?? source;
      task.program = undefined;
      read(
        task,
        () => {
          const program = toProgram(next);
          if (program !== IDLE) showLoading();
          return program;
        },
        (outcome) => showState(task, outcome),
      );
    };
    const [view, refresh] = useTask(
      runtime,
      options,
      load,
      (task, previous) => {
        task.program = toProgram(source);
        return firstView(task, previous, task.program === IDLE ? IDLE : PENDING);
      },
      checkDeps(deps),
    );
    return [view.state, refresh];
  };
