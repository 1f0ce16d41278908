import { createRun, type Env, type Lease, type Stop } from "./run.js";
import type { Outcome, Runtime, Services } from "./runtime.js";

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
): (() => Lease) => {
  let leases = 0;
  let services: Lease[0];
  let start: () => void;
  let stop: Stop | undefined;

  const build = (done: (built: Services | undefined) => void): void => {
    const settle = (outcome: Outcome, stale: boolean): void => {
      if ("error" in outcome) onFailure(outcome.error);
      if (outcome._tag !== "success" || stale) done(undefined);
      else done((services = outcome.value as Services));
    };
    [start, stop] = createRun(builder, parent, () => sources, settle, stop?.());
  };

  return () => {
    if (!leases++) {
      services = new Promise(build);
      start();
    }
    return [services, () => --leases || stop?.()];
  };
};
