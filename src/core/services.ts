import { createRun, type Env, type Lease, type Stop } from "./run.js";
import { defect, type Outcome, type Runtime, type Services } from "./runtime.js";
import { IDLE } from "./state.js";

/**
 * Builds services for the first lease and releases them after the last. A lease taken later, by a
 * write that was dispatched after unmount, builds them again.
 *
 * `builder` is a runtime whose "program" is `sources` and whose result is `Services`.
 */
export const shareServices = (
  builder: Runtime,
  parent: Env,
  sources: object,
  onFailure: (error: unknown) => void,
): ((runtime: Runtime) => Lease) => {
  let leases = 0;
  let built: Services | undefined;
  let building: Promise<unknown>;
  let stop: Stop | undefined;

  const build = (done: (value?: unknown) => void): void => {
    const settle = (outcome: Outcome, stale: boolean): void => {
      if ("error" in outcome) onFailure(outcome.error);
      if (outcome._tag === "success" && !stale) built = outcome.value as Services;
      done();
    };
    const [start, stopBuild] = createRun(builder, parent, () => sources, settle, stop?.());
    stop = stopBuild;
    built = undefined;
    start();
  };

  /** Runs at once if the services are built. If building fails, the run ends as `idle`. */
  const withServices =
    (runtime: Runtime): Runtime =>
    (program, _, report, onExit) => {
      let close: ReturnType<Runtime>;
      let closed: boolean;
      const launch = async (): Promise<void> => {
        if (!built) await building;
        if (closed || !built) onExit(IDLE);
        else close = runtime(program, built, report, onExit);
      };
      launch().catch((error) => onExit(defect(error)));
      return () => {
        closed = true;
        return close?.();
      };
    };

  return (runtime) => {
    if (!leases++) building = new Promise(build);
    return [withServices(runtime), () => --leases || stop?.()];
  };
};
