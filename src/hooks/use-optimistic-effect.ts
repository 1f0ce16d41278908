"use client";

import type { Call } from "../core/call.js";
import { inQueue } from "../core/queue.js";
import type { Runtime } from "../core/runtime.js";
import { sameContent } from "../core/same-content.js";
import { resolve, toWork, type Update } from "../core/source.js";
import { PENDING, success } from "../core/state.js";
import type { Site, TaskProps } from "../core/task.js";
import { WriteTask, type WriteView } from "../core/write.js";
import { useCommit } from "../host/hooks.js";
import { useMemo } from "../host/render.js";
import { repeatUrgently } from "../host/urgent.js";
import type { Options, StateOf } from "../types/hooks.js";
import type { Source } from "../types/program.js";
import { useDebugValue } from "./use-debug-value.js";
import { useTask } from "./use-task.js";

interface Props<A> extends TaskProps {
  readonly value: A;
  reducer?: ((confirmed: A, result: never) => A) | undefined;
}

type SetOptimistic<A> = <P>(update: Update<A>, source?: Source<P>) => Promise<StateOf<P>>;

/** The confirmed value, and the updates that show over it. */
class OptimisticTask<A> extends WriteTask<WriteView, Props<A>> {
  /** Each call that has no outcome yet, with the update that it shows. */
  readonly #updates = new Map<Call, Update<A>>();
  #confirmed: A;
  /** The caller's `value` that the confirmed one last followed. */
  #followed: A;
  /** The last `value` that was compared with that, so that each is compared once. */
  #compared: { readonly value: A; readonly isNew: boolean } | undefined;

  constructor(site: Site<Props<A>>, value: A) {
    super(site, { isBusy: false });
    this.#confirmed = this.#followed = value;
  }

  confirmedFor(value: A): A {
    return this.#isNew(value) ? value : this.#confirmed;
  }

  withUpdates(confirmed: A): A {
    let shown = confirmed;
    for (const update of this.#updates.values()) shown = resolve(update, shown);
    return shown;
  }

  follow(value: A): void {
    if (!this.#isNew(value)) return;
    this.#confirmed = this.#followed = value;
    this.#compared = undefined;
  }

  add<P>(update: Update<A>, source: Source<P> | undefined): Promise<StateOf<P>> {
    // The last update may have ended since the last commit.
    this.follow(this.slot.props.value);
    if (!source) {
      this.#confirmed = resolve(update, this.#confirmed);
      this.show({ ...this.view });
      repeatUrgently(() => this.show(this.view));
      return Promise.resolve(success(undefined) as StateOf<P>);
    }
    return this.write(
      inQueue(this, this.queue, true, () => toWork<P>(source)),
      (outcome, call) => {
        if (outcome === PENDING) this.#updates.set(call, update);
        else this.#updates.delete(call);
        if (outcome._tag === "success") this.#confirm(update, outcome.value);
      },
    );
  }

  /** The public signature has matched `result` to the reducer, or else to the value. */
  #confirm(update: Update<A>, result: unknown): void {
    const reducer = this.slot.props.reducer as ((confirmed: A, result: unknown) => A) | undefined;
    if (reducer) this.#confirmed = reducer(this.#confirmed, result);
    else this.#confirmed = result === undefined ? resolve(update, this.#confirmed) : (result as A);
  }

  /** A new value counts only while nothing is pending, as it may hold a pending update already. */
  #isNew(value: A): boolean {
    if (this.#updates.size) return false;
    if (!this.#compared || !Object.is(this.#compared.value, value))
      this.#compared = { value, isNew: !sameContent(this.#followed, value) };
    return this.#compared.isNew;
  }
}

export const bindUseOptimisticEffect = (runtime: Runtime) =>
  function useOptimisticEffect<A>(
    value: A,
    reducer?: Props<A>["reducer"],
    options?: Options<never>,
  ): [shown: A, setOptimistic: SetOptimistic<A>, isPending: boolean] {
    const props: Props<A> = { value, reducer, options };
    const [view, setOptimistic, task] = useTask(
      runtime,
      props,
      (site) => new OptimisticTask(site, value),
      (latest): SetOptimistic<A> =>
        (update, source) =>
          latest.task.add(update, source),
    );
    const confirmed = task.confirmedFor(value);
    useCommit(() => task.follow(value));
    const shown = useMemo(() => task.withUpdates(confirmed), [view, confirmed]);
    useDebugValue(shown);
    return [shown, setOptimistic, view.isBusy];
  };
