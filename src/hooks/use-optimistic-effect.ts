"use client";

import type { Runtime } from "../core/runtime.js";
import { sameContent } from "../core/same-content.js";
import { resolve, toProgram } from "../core/source.js";
import { type AnyState, success } from "../core/state.js";
import { type Options, show } from "../core/task.js";
import { type Finish, type WriteTask, write } from "../core/write.js";
import { useCommit } from "../host/hooks.js";
import { useMemo } from "../host/render.js";
import { repeatUrgently } from "../host/urgent.js";
import { useTask } from "./use-task.js";

type Reducer = (confirmed: unknown, result?: unknown) => unknown;

/** A call, with the update that it shows until it ends. */
type Call = Finish & { update?: unknown };

interface Ledger extends WriteTask {
  calls?: Set<Call>;
  /** The confirmed value. */
  value: unknown;
  /** The caller's `value` that the confirmed one last followed. A new ledger has yet to. */
  base: unknown;
  reducer?: Reducer | undefined;
}

const setOptimistic = (ledger: Ledger, update: unknown, source: unknown): Promise<AnyState> => {
  if (!source) {
    ledger.value = resolve(update, ledger.value);
    show(ledger);
    repeatUrgently(() => ledger.render(ledger.view));
    return Promise.resolve(success(undefined));
  }
  return write(
    ledger,
    () => toProgram(source),
    true,
    (outcome, call: Call) => {
      call.update = update;
      if (outcome._tag !== "success") return;
      const { reducer = (confirmed, result = resolve(update, confirmed)) => result } = ledger;
      ledger.value = reducer(ledger.value, outcome.value);
    },
  );
};

export const bindUseOptimisticEffect =
  (runtime: Runtime) =>
  (
    value: unknown,
    reducer?: Reducer,
    options?: Options,
  ): [shown: unknown, setOptimistic: unknown, isPending: boolean] => {
    // A new value counts only while nothing is pending, as it may hold a pending update already.
    const isReplaced = (): unknown => !ledger.calls?.size && !sameContent(ledger.base, value);
    const catchUp = (): void => {
      ledger.reducer = reducer;
      if (isReplaced()) ledger.value = ledger.base = value;
    };
    const [view, call] = useTask(runtime, options, (_, update: unknown, source: unknown) => {
      // The last update may have ended since the last commit.
      catchUp();
      return setOptimistic(ledger, update, source);
    });
    const ledger = view.task as Ledger;
    const confirmed = isReplaced() ? value : ledger.value;
    useCommit(catchUp);
    const shown = useMemo(
      () =>
        [...(ledger.calls ?? [])].reduce(
          (current, call) => resolve(call.update, current),
          confirmed,
        ),
      [view, confirmed],
    );
    return [shown, call, !!view.busy];
  };
