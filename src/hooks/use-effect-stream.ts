"use client";

import { firstView, read } from "../core/read.js";
import type { Runtime } from "../core/runtime.js";
import { resolve, toProgram } from "../core/source.js";
import { IDLE, PENDING, success } from "../core/state.js";
import { type Emit, ENDED } from "../core/stream.js";
import { type Props, showState, type Task } from "../core/task.js";
import { checkDeps, type Deps, useTask } from "./use-task.js";

const subscribe = (task: Task, source: unknown): void => {
  let current: unknown;
  let open = true;
  const emit: Emit<unknown> = (next) => {
    if (!open) return;
    current = resolve(next, current);
    showState(task, success(current));
  };

  task.cleanup = () => {
    open = false;
  };
  if (source) showState(task, PENDING);
  read(
    task,
    () => toProgram(source, emit),
    (outcome) => {
      open = outcome._tag === "success" && outcome.value !== ENDED;
      if (outcome._tag === "failure") showState(task, outcome);
      else if (!open && task.view.outcome === PENDING) showState(task, IDLE);
    },
  );
};

export const bindUseEffectStream =
  (runtime: Runtime) =>
  (source: unknown, deps: Deps, options?: Props): unknown =>
    useTask(
      runtime,
      { ...options, source },
      (task, previous) => {
        task.setup = () => subscribe(task, task.owner.props.source);
        return firstView(task, previous, !source);
      },
      checkDeps(deps),
    ).state;
