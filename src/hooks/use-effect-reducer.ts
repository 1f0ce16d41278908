"use client";

import type { Runtime } from "../core/runtime.js";
import { IDLE, PENDING } from "../core/state.js";
import { setDue } from "../core/state-view.js";
import type { Options } from "../core/task.js";
import { write } from "../core/write.js";
import { useTask } from "./use-task.js";

export const bindUseEffectReducer =
  (runtime: Runtime) =>
  (
    reducer: (state: unknown, action: unknown) => unknown,
    initial: unknown,
    onError?: Options["onError"],
  ): [state: unknown, dispatch: unknown, isPending: boolean, error: unknown] => {
    const [view, dispatch] = useTask(
      runtime,
      { onError },
      (task, action: unknown) => {
        write(
          task,
          () => reducer(task.view.value, action),
          true,
          (outcome) => {
            if (outcome === PENDING || outcome === IDLE) return;
            setDue(task, outcome);
            return outcome._tag === "success" ? { outcome, value: outcome.value } : { outcome };
          },
        );
      },
      () => ({ value: initial }),
    );
    const error = view.outcome?._tag === "failure" ? view.outcome.error : null;
    return [view.value, dispatch, !!view.busy, error];
  };
