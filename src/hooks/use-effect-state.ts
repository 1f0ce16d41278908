"use client";

import { read } from "../core/read.js";
import type { Runtime } from "../core/runtime.js";
import { resolve } from "../core/source.js";
import { IDLE, PENDING } from "../core/state.js";
import { type Props, show, showState, stateView, type Task } from "../core/task.js";
import { useMemo } from "../host.js";
import { useTask } from "./use-task.js";

/** The newest `set`, if that was a program. */
type StateTask = Task & { program?: unknown };

/** Options, Eithers and errors can be yielded, but someone who sets one means to store it. */
const isData = (value: unknown): boolean =>
  value instanceof Error || /^(Some|None|Left|Right)$/.test((value as { _tag: string })._tag);

const load = (task: StateTask, program: unknown): void => {
  task.program = program;
  showState(task, PENDING);
  read(
    task,
    () => program,
    (outcome) => {
      task.owner.stopRead?.();
      if (outcome._tag === "success") show(task, { value: outcome.value });
      showState(task, outcome);
    },
  );
};

const store = (task: StateTask, value: unknown): void => {
  task.program = undefined;
  task.owner.stopRead?.();
  if (!Object.is(value, task.view.value)) show(task, { value });
  showState(task, IDLE);
};

export const bindUseEffectState =
  (runtime: Runtime, isEffect: (value: unknown) => boolean, sync: (set: () => void) => unknown) =>
  (
    initial: unknown,
    onError?: Props["onError"],
  ): [value: unknown, set: unknown, setAsEffect: unknown, state: unknown] => {
    const view = useTask(runtime, { onError }, (task: StateTask, previous?: StateTask) => {
      // New services discard the value, and load it again if a program gave it.
      task.program = previous?.program;
      task.call = (next: unknown) =>
        isEffect(next) && !isData(next)
          ? load(task, next)
          : store(task, resolve(next, task.view.value));
      task.setup = () => {
        if (task.view.outcome === PENDING) load(task, task.program);
      };
      return { ...stateView(task.program ? PENDING : IDLE), value: resolve(initial) };
    });
    const { owner } = view.task;
    const setAsEffect = useMemo(
      () => (next: unknown) => sync(() => store(owner.task, resolve(next, owner.task.view.value))),
      [owner],
    );
    return [view.value, owner.call, setAsEffect, view.state];
  };
