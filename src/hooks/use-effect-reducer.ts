"use client";

import type { Runtime } from "../core/runtime.js";
import { type Props, setDue, show } from "../core/task.js";
import { createWrite } from "../core/write.js";
import { useTask } from "./use-task.js";

export const bindUseEffectReducer =
  (runtime: Runtime) =>
  (
    reducer: (state: unknown, action: unknown) => unknown,
    initial: unknown,
    onError?: Props["onError"],
  ): [state: unknown, dispatch: unknown, isPending: boolean, error: unknown] => {
    const view = useTask(runtime, { onError, reducer }, (task) => {
      const write = createWrite(task);
      task.call = (action: unknown) => {
        const { reducer } = task.owner.props;
        write(
          () => reducer(task.view.value, action),
          "queue",
          (outcome, busy) => {
            if (outcome._tag === "success" || outcome._tag === "failure") {
              const { value } = outcome._tag === "success" ? outcome : task.view;
              show(task, { busy, outcome, value });
              setDue(task, outcome);
            } else show(task, { busy });
          },
        );
      };
      return { value: initial };
    });
    const error = view.outcome?._tag === "failure" ? view.outcome.error : null;
    return [view.value, view.task.owner.call, !!view.busy, error];
  };
