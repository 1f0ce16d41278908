"use client";

import { read } from "../core/read.js";
import type { Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import type { Props } from "../core/task.js";
import { checkDeps, type Deps, useTask } from "./use-task.js";

export const bindUseRunEffect =
  (runtime: Runtime) =>
  (source: unknown, deps: Deps, options?: Props): void => {
    useTask(
      runtime,
      { ...options, source },
      (task) => {
        task.setup = () => {
          const latest = task.owner.props.source;
          read(task, () => toProgram(latest));
        };
      },
      checkDeps(deps),
    );
  };
