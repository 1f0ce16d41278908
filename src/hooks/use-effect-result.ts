"use client";

import { read } from "../core/read.js";
import type { Reason } from "../core/run.js";
import type { Runtime } from "../core/runtime.js";
import type { Latest } from "../core/slot.js";
import { toWork, type WorkOf } from "../core/source.js";
import { IDLE, PENDING, reloading } from "../core/state.js";
import { firstView, type StateView, showState } from "../core/state-view.js";
import { type Deps, type Site, Task, type TaskProps } from "../core/task.js";
import type { Options, StateOf } from "../types/hooks.js";
import type { ErrorOf, Source, ValueOf } from "../types/program.js";
import { useDebugValue } from "./use-debug-value.js";
import { checkDeps, useTask } from "./use-task.js";

interface Props<P> extends TaskProps {
  readonly source: Source<P>;
}

class ResultTask<P> extends Task<StateView<ValueOf<P>, ErrorOf<P>>, Props<P>> {
  /** The program that was built in render, until its run starts. */
  #prebuilt: WorkOf<P> | undefined;

  constructor(site: Site<Props<P>>, earlier: ResultTask<P> | undefined, program: WorkOf<P>) {
    super(site, firstView(program === IDLE ? IDLE : PENDING, site.generation, earlier));
    this.#prebuilt = program;
  }

  override setUp(): void {
    super.setUp();
    this.load();
  }

  load(reason?: Reason): void {
    const { source } = this.slot.props;
    const prebuilt = this.#prebuilt;
    this.#prebuilt = undefined;
    // An idle read is most likely still skipped, and must not flash `pending`.
    if (this.view.outcome !== IDLE) this.#showLoading();
    const build = (): WorkOf<P> => {
      const program = prebuilt ?? toWork(source);
      if (program !== IDLE) this.#showLoading();
      return program;
    };
    read(this, build, (outcome) => showState(this, outcome), reason);
  }

  #showLoading(): void {
    showState(this, reloading(this.view.outcome));
  }
}

const createTask = <P>(
  site: Site<Props<P>>,
  earlier: ResultTask<P> | undefined,
  { source }: Props<P>,
): ResultTask<P> => new ResultTask(site, earlier, toWork(source));

const refreshOf =
  <P>(latest: Latest<ResultTask<P>, Props<P>>) =>
  (): void =>
    latest.task.load("refresh");

export const bindUseEffectResult = (runtime: Runtime) =>
  function useEffectResult<P>(
    source: Source<P>,
    deps: Deps,
    options?: Options<ErrorOf<P>>,
  ): [state: StateOf<P>, refresh: () => void] {
    const [{ state }, refresh] = useTask<ResultTask<P>, Props<P>, () => void>(
      runtime,
      { source, options },
      createTask,
      refreshOf,
      checkDeps(deps),
    );
    useDebugValue(state);
    return [state, refresh];
  };
