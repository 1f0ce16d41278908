import { defect, type Outcome, type Report, type Runtime } from "./runtime.js";
import { IDLE } from "./state.js";

/**
 * A claim on a provider's services, which stay alive until every claim is released. It comes with
 * a runtime that has them.
 */
export type Lease = [runtime: Runtime, release?: () => void];

/** What a run needs from its surroundings. */
export interface Env {
  readonly report: Report;
  readonly lease?: ((runtime: Runtime) => Lease) | undefined;
}

export const consoleEnv: Env = { report: (error) => console.error(error) };

/** Reports to the user's handler, or to `fallback` if there is none or it throws. */
export const reportTo =
  (handler: () => Report | undefined, fallback: Report): Report =>
  (error) => {
    try {
      (handler() ?? fallback)(error);
    } catch (thrown) {
      fallback(error);
      if (thrown !== error) fallback(thrown);
    }
  };

/** Ends a run and resolves once its finalizers have. It may be called many times. */
export type Stop = () => Promise<unknown>;

/**
 * The one mechanism under every hook, atom and provider: a single run of a program.
 *
 * `start` calls `build` and runs its program, once `after` has resolved if that is given. `build`
 * returns `IDLE` to skip the run. `settle` is called at most once, and must not throw. It is told
 * that the outcome is `stale` if the run had been stopped by then. Success leaves the scope open.
 */
export const createRun = (
  runtime: Runtime,
  env: Env,
  build: () => unknown,
  settle: (outcome: Outcome, stale: boolean) => void,
  after?: Promise<unknown> | false,
): [start: () => void, stop: Stop] => {
  // Taken now, so that a queued write keeps the services alive past the provider's unmount.
  const [run, release] = env.lease?.(runtime) ?? [runtime];
  let close: ReturnType<Runtime>;
  let stopping: Promise<unknown> | undefined;

  // A program may stop its own run, and interrupting a running fiber corrupts it: wait a microtask.
  const stop: Stop = () =>
    (stopping ??= Promise.resolve(after)
      .then(() => close?.())
      .then(release));

  const end = (outcome: Outcome): void => {
    settle(outcome, !!stopping);
    if (outcome._tag !== "success") stop();
  };

  const start = async (): Promise<void> => {
    try {
      if (after) await after;
      const program = stopping ? IDLE : build();
      if (program === IDLE) end(IDLE);
      else close = run(program, {}, env.report, end);
    } catch (error) {
      end(defect(error));
    }
  };

  return [start, stop];
};
