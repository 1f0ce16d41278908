"use client";

import { read } from "../core/read.js";
import type { Runtime } from "../core/runtime.js";
import { resolve } from "../core/source.js";
import { IDLE, PENDING } from "../core/state.js";
import { showState, stateView } from "../core/state-view.js";
import { type Options, show, type Task } from "../core/task.js";
import { useLifetime } from "../host/hooks.js";
import { useTask } from "./use-task.js";

interface StateTask extends Task {
  /** The newest `set`, if that was a program. */
  program?: unknown;
}

/** Options, Eithers and errors can be yielded, but someone who sets one means to store it. */
const isData = (value: unknown): boolean =>
  value instanceof Error || /^(Some|None|Left|Right)$/.test((value as { _tag: string })._tag);

const showValue = (task: Task, value: unknown): void => {
  task.owner.stop?.();
  if (!Object.is(value, task.view.value)) show(task, { value });
};

export const bindUseEffectState =
  (runtime: Runtime, isEffect: (value: unknown) => boolean, sync: (set: () => void) => unknown) =>
  (
    initial: unknown,
    onError?: Options["onError"],
  ): [value: unknown, set: unknown, setAsEffect: unknown, state: unknown] => {
    const [view, set] = useTask(
      runtime,
      { onError },
      (task: StateTask, next: unknown) => {
        task.program = isEffect(next) && !isData(next) && next;
        showState(task, task.program ? PENDING : IDLE);
        if (!task.program) return showValue(task, resolve(next, task.view.value));
        // It is dropped, unless the hook sets up again in this commit.
        if (task.gone) queueMicrotask(() => task.gone && showState(task, IDLE));
        read(
          task,
          () => next,
          (outcome) => {
            if (outcome._tag === "success") showValue(task, outcome.value);
            showState(task, outcome);
          },
        );
      },
      (task, previous) => {
        // New services discard the value, and load it again if a program gave it.
        task.program = previous?.program;
        return { ...stateView(task.program ? PENDING : IDLE), value: resolve(initial) };
      },
    );

    const task: StateTask = view.task;
    // Resumes a program that a cleanup interrupted, as under StrictMode or in a hidden Activity.
    useLifetime(() => {
      if (task.view.outcome === PENDING) set(task.program);
    }, [task]);
    task.owner.secondCall ??= (next) =>
      sync(() => set((current: unknown) => resolve(next, current)));
    return [view.value, set, task.owner.secondCall, view.state];
  };
