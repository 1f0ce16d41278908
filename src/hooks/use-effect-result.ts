"use client";

import { firstView, read } from "../core/read.js";
import type { Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import { type AnyState, IDLE, reloading } from "../core/state.js";
import { type Props, showState } from "../core/task.js";
import { checkDeps, type Deps, useTask } from "./use-task.js";

export const bindUseEffectResult =
  (runtime: Runtime) =>
  (source: unknown, deps: Deps, options?: Props): [state: unknown, refresh: () => void] => {
    const view = useTask(
      runtime,
      { ...options, source },
      (task, previous) => {
        const first = toProgram(source);
        const showLoading = (): void => showState(task, reloading(task.view.outcome as AnyState));
        const load = (from: unknown): void =>
          read(
            task,
            () => {
              const program = toProgram(from);
              if (program !== IDLE) showLoading();
              return program;
            },
            (outcome) => showState(task, outcome),
          );
        const refresh = (): void => {
          // An idle read is most likely still skipped, and must not flash `pending`.
          if (task.view.outcome !== IDLE) showLoading();
          load(task.owner.props.source);
        };
        task.call = refresh;
        task.setup = () => {
          task.setup = refresh;
          load(first);
        };
        return firstView(task, previous, first === IDLE);
      },
      checkDeps(deps),
    );
    return [view.state, view.task.owner.call];
  };
