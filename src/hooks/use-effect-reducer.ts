"use client";

import { inQueue } from "../core/queue.js";
import type { Runtime, Work } from "../core/runtime.js";
import { asWorkGiving, type Giving } from "../core/source.js";
import { type AsyncState, IDLE, PENDING } from "../core/state.js";
import type { TaskProps } from "../core/task.js";
import { WriteTask, type WriteView } from "../core/write.js";
import type { ErrorOf } from "../types/program.js";
import { useDebugValue } from "./use-debug-value.js";
import { useTask } from "./use-task.js";

interface Props<S, Action, E> extends TaskProps {
  readonly reducer: (state: S, action: Action) => Work<S, E>;
}

interface ReducerView<S, E> extends WriteView {
  readonly value: S;
  /** That of the last action that had a result. */
  readonly outcome: AsyncState<S, E>;
}

class ReducerTask<S, Action, E> extends WriteTask<ReducerView<S, E>, Props<S, Action, E>> {
  dispatch(action: Action): void {
    const { reducer } = this.slot.props;
    this.write(
      inQueue(this, this.queue, true, () => reducer(this.view.value, action)),
      (outcome) => {
        if (outcome === PENDING || outcome === IDLE) return;
        this.intend(outcome);
        return outcome._tag === "success" ? { outcome, value: outcome.value } : { outcome };
      },
    );
  }
}

export const bindUseEffectReducer = (runtime: Runtime) =>
  function useEffectReducer<S, Action, P>(
    reducer: (state: S, action: Action) => Giving<S, P>,
    initial: S,
    onError?: (error: never) => void,
  ): [state: S, dispatch: (action: Action) => void, isPending: boolean, error: ErrorOf<P> | null] {
    type E = ErrorOf<P>;
    const props: Props<S, Action, E> = {
      reducer: (state, action) => asWorkGiving<S, P>(reducer(state, action)),
      options: { onError },
    };
    const [{ value, outcome, isBusy }, dispatch] = useTask(
      runtime,
      props,
      (site) =>
        new ReducerTask<S, Action, E>(site, { value: initial, outcome: IDLE, isBusy: false }),
      (latest) => (action: Action) => latest.task.dispatch(action),
    );
    useDebugValue(value);
    return [value, dispatch, isBusy, outcome._tag === "failure" ? outcome.error : null];
  };
