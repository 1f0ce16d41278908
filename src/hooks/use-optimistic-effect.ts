"use client";

import { type Base, follow, type Ledger, shownValue } from "../core/ledger.js";
import type { Runtime } from "../core/runtime.js";
import { sameContent } from "../core/same-content.js";
import { resolve, toProgram } from "../core/source.js";
import { PENDING, success } from "../core/state.js";
import { type Props, show } from "../core/task.js";
import { createWrite } from "../core/write.js";
import { useCommit, useMemo, useState } from "../host.js";
import { useTask } from "./use-task.js";

const useBase = (value: unknown): Base => {
  const [committed] = useState({ base: { value } });
  const base = sameContent(committed.base.value, value) ? committed.base : { value };
  useCommit(() => {
    committed.base = base;
  });
  return base;
};

export const bindUseOptimisticEffect =
  (runtime: Runtime) =>
  (
    value: unknown,
    reducer?: (confirmed: unknown, result: unknown) => unknown,
    options?: Props,
  ): [shown: unknown, setOptimistic: unknown, isPending: boolean] => {
    const base = useBase(value);
    const view = useTask(runtime, { ...options, reducer, base }, (task) => {
      const ledger: Ledger = { base, confirmed: value, updates: new Set() };
      const write = createWrite(task);

      task.call = (update: unknown, source: unknown) => {
        follow(ledger, task.owner.props.base);
        if (!source) {
          ledger.confirmed = resolve(update, ledger.confirmed);
          show(task, {});
          return Promise.resolve(success(undefined));
        }
        const entry = { update };
        ledger.updates.add(entry);
        return write(
          () => toProgram(source),
          "queue",
          (outcome, busy) => {
            if (outcome !== PENDING) ledger.updates.delete(entry);
            if (outcome._tag === "success") {
              const { reducer } = task.owner.props;
              if (reducer) ledger.confirmed = reducer(ledger.confirmed, outcome.value);
              else if (outcome.value !== undefined) ledger.confirmed = outcome.value;
              else ledger.confirmed = resolve(update, ledger.confirmed);
            }
            show(task, { busy });
          },
        );
      };
      return { value: ledger };
    });
    const shown = useMemo(() => shownValue(view.value as Ledger, base), [view, base]);
    return [shown, view.task.owner.call, !!view.busy];
  };
