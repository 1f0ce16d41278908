"use client";

import { CallsTask } from "../core/calls.js";
import { inQueue } from "../core/queue.js";
import type { Runtime, Work } from "../core/runtime.js";
import { asWorkGiving, type Giving } from "../core/source.js";
import { type AsyncState, IDLE, withPrevious } from "../core/state.js";
import type { Site } from "../core/task.js";
import type { CallOptions, Dispatch } from "../types/hooks.js";
import type { ErrorOf } from "../types/program.js";
import { useDebugValue } from "./use-debug-value.js";
import { useTask } from "./use-task.js";

interface Props<A, E, Payload> {
  readonly action: (prev: AsyncState<A, E>, payload: Payload) => Work<A, E>;
  readonly options: CallOptions<never> | undefined;
}

class ActionTask<A, E, Payload> extends CallsTask<A, E, Props<A, E, Payload>> {
  /** The state of the last action that had a result. */
  #settled: AsyncState<A, E>;

  constructor(
    site: Site<Props<A, E, Payload>>,
    initial: AsyncState<A, E>,
    earlier: ActionTask<A, E, Payload> | undefined,
  ) {
    super(site, initial, earlier);
    this.#settled = initial;
  }

  dispatch(payload: Payload): Promise<void> {
    const { action, options } = this.slot.props;
    const concurrency = options?.concurrency ?? "queue";
    return this.call(
      inQueue(this, this.queue, concurrency !== "parallel", () =>
        action(withPrevious(this.#settled, this.view.lastSuccess), payload),
      ),
      concurrency,
      this.queue.calls,
      // A call that was interrupted has no result, so the last one that did stands.
      (outcome) => (outcome === IDLE ? this.#settled : (this.#settled = outcome)),
    ).then(() => {});
  }
}

export const bindUseActionStateEffect = (runtime: Runtime) =>
  function useActionStateEffect<A, E, Payload, Prev, P>(
    action: (prev: Prev, payload: Payload) => Giving<A, P>,
    initial: AsyncState<A, E> = IDLE,
    options?: CallOptions<never>,
  ): [
    state: AsyncState<A, E | ErrorOf<P>>,
    dispatch: Dispatch<Payload>,
    isPending: boolean,
    cancel: () => void,
  ] {
    type Actions = ActionTask<A, E | ErrorOf<P>, Payload>;
    const props: Actions["slot"]["props"] = {
      // `Prev` is whatever the caller has annotated, as the state's own type would be circular.
      action: (prev, payload) => asWorkGiving<A, P>(action(prev as Prev, payload)),
      options,
    };
    const [{ state, isBusy }, { dispatch, cancel }] = useTask(
      runtime,
      props,
      (site, earlier: Actions | undefined): Actions => new ActionTask(site, initial, earlier),
      (latest) => ({
        dispatch: (payload: Payload) => latest.task.dispatch(payload),
        cancel: () => latest.task.cancel(),
      }),
    );
    useDebugValue(state);
    return [state, dispatch as Dispatch<Payload>, isBusy, cancel];
  };
