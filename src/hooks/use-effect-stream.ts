"use client";

import { read } from "../core/read.js";
import type { Runtime } from "../core/runtime.js";
import { resolve, toProgram } from "../core/source.js";
import { IDLE, PENDING, success } from "../core/state.js";
import { firstView, showState } from "../core/state-view.js";
import { type Emit, ENDED } from "../core/stream.js";
import type { Deps, Options, Task } from "../core/task.js";
import { checkDeps, useTask } from "./use-task.js";

interface StreamTask extends Task {
  /** The `emit` of the run that may still set the state. */
  emit?: Emit<unknown> | undefined;
}

const subscribe = (task: StreamTask, source: unknown): void => {
  let current: unknown;
  const emit: Emit<unknown> = (next) => {
    if (task.emit === emit && !task.gone)
      showState(task, success((current = resolve(next, current))));
  };
  task.emit = emit;
  if (source) showState(task, PENDING);
  read(
    task,
    () => toProgram(source, emit),
    (outcome) => {
      if (outcome._tag === "success" && outcome.value !== ENDED) return;
      task.emit = undefined;
      if (outcome._tag === "failure") showState(task, outcome);
      else if (task.view.outcome === PENDING) showState(task, IDLE);
    },
  );
};

export const bindUseEffectStream =
  (runtime: Runtime) =>
  (source: unknown, deps: Deps, options?: Options): unknown => {
    const [view] = useTask(
      runtime,
      options,
      (task) => subscribe(task, source),
      (task, previous) => firstView(task, previous, source ? PENDING : IDLE),
      checkDeps(deps),
    );
    return view.state;
  };
