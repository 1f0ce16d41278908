"use client";

import { read } from "../core/read.js";
import type { Runtime } from "../core/runtime.js";
import { toProgram } from "../core/source.js";
import type { Deps, Options } from "../core/task.js";
import { checkDeps, useTask } from "./use-task.js";

export const bindUseRunEffect =
  (runtime: Runtime) =>
  (source: unknown, deps: Deps, options?: Options): void => {
    useTask(
      runtime,
      options,
      (task) => read(task, () => toProgram(source)),
      undefined,
      checkDeps(deps),
    );
  };
