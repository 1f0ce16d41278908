"use client";

import type { Effect } from "effect/Effect";
import { BusyTask } from "../core/busy-task.js";
import { later } from "../core/later.js";
import { read } from "../core/read.js";
import type { Reason } from "../core/run.js";
import type { Runtime } from "../core/runtime.js";
import type { Latest } from "../core/slot.js";
import { resolve, type Update } from "../core/source.js";
import { type AsyncState, IDLE, PENDING } from "../core/state.js";
import { type StateView, stateView } from "../core/state-view.js";
import type { Site, TaskProps } from "../core/task.js";
import { useMemo } from "../host/render.js";
import { useDebugValue } from "./use-debug-value.js";
import { useTask } from "./use-task.js";

/** What this hook needs from Micro or Effect. A mark tells a program's own setters from others. */
export interface StatePrograms<Setter> {
  readonly isProgram: (value: unknown) => boolean;
  /** A runtime whose programs carry `mark`. */
  readonly runtimeWith: (mark: object) => Runtime;
  /** A program that calls `set`, with the mark of the program that it is a part of. */
  readonly setterOf: (set: (mark: unknown) => void) => Setter;
}

type AnyProgram<A, E> = Effect<A, E, unknown>;

/** Options, Eithers and errors can be yielded, but someone who sets one means to store it. */
const isData = (value: unknown): boolean =>
  value instanceof Error || /^(Some|None|Left|Right)$/.test((value as { _tag: string })._tag);

class StateTask<A, E> extends BusyTask<StateView<A, E> & { readonly value: A }> {
  /** The newest `set`, if that was a program. */
  #program: AnyProgram<A, E> | undefined;

  /** New services discard the value, and load it again if a program gave it for the same user. */
  constructor(site: Site<TaskProps>, value: A, earlier: StateTask<A, E> | undefined) {
    const program = earlier?.env.visit === site.generation.visit ? earlier.#program : undefined;
    super(site, { ...stateView<A, E>(program ? PENDING : IDLE), value });
    this.#program = program;
  }

  /** Resumes a program that a cleanup interrupted, as under StrictMode or in a hidden Activity. */
  override setUp(): void {
    super.setUp();
    if (this.#program && this.view.outcome === PENDING) this.setProgram(this.#program);
  }

  setProgram(program: AnyProgram<A, E>, reason?: Reason): void {
    this.#program = program;
    this.#show(PENDING, this.view.value);
    // After cleanup, `read` drops the program. So return to `idle`, unless the hook sets up again
    // in this commit.
    if (this.isGone) later(() => this.isGone && this.#show(IDLE, this.view.value));
    read(
      this,
      () => program,
      (outcome) => {
        this.slot.lastRead?.stop();
        this.#show(outcome, outcome._tag === "success" ? outcome.value : this.view.value);
      },
      reason,
    );
  }

  setValue(next: Update<A>): void {
    const value = resolve(next, this.view.value);
    this.#program = undefined;
    this.slot.lastRead?.stop();
    this.#show(IDLE, value);
  }

  /** Sets a value from inside the running program, and lets that program go on. */
  setInterimValue(next: Update<A>): void {
    this.#show(this.view.outcome, resolve(next, this.view.value));
  }

  #show(outcome: AsyncState<A, E>, value: A): void {
    const { view } = this;
    this.intend(outcome);
    if (outcome !== view.outcome) this.show({ ...stateView(outcome, view.lastSuccess), value });
    else if (!Object.is(value, view.value)) this.show({ ...view, value });
  }
}

export const bindUseEffectState = <Setter>(
  runtime: Runtime,
  { isProgram, runtimeWith, setterOf }: StatePrograms<Setter>,
) =>
  function useEffectState<A, E>(
    initial: A | (() => A),
    onError?: (error: E) => void,
  ): [
    value: A,
    set: (next: Update<A> | AnyProgram<A, E>) => void,
    setAsEffect: (next: Update<A>) => Setter,
    state: AsyncState<A, E>,
  ] {
    const props: TaskProps = { options: { onError } };
    const isToRun = (next: unknown): next is AnyProgram<A, E> => isProgram(next) && !isData(next);
    const [{ value, state }, set, task] = useTask(
      runtime,
      props,
      (site, earlier: StateTask<A, E> | undefined) =>
        new StateTask(
          { ...site, runtime: runtimeWith(site.slot) },
          resolve(initial, undefined),
          earlier,
        ),
      (latest) => (next: Update<A> | AnyProgram<A, E>) =>
        isToRun(next) ? latest.task.setProgram(next, "call") : latest.task.setValue(next),
    );
    // `setAsEffect` is tied to one task, because a write that holds it may outlast its user.
    const setAsEffect = useMemo(
      () => (next: Update<A>) =>
        // The slot is the mark that this hook's own programs carry.
        setterOf((mark) => {
          const latest = task.slot as Latest<typeof task, TaskProps>;
          if (latest.task !== task) return;
          if (mark === latest) task.setInterimValue(next);
          else task.setValue(next);
        }),
      [task],
    );
    useDebugValue(value);
    return [value, set, setAsEffect, state];
  };
