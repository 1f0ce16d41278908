import { createRun, type Env, type Lease, type Stop } from "./run.js";
import type { Defect, Runtime, Services } from "./runtime.js";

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
  let built: Services | undefined;
  let building: Promise<unknown>;
  let stop: Stop | undefined;

  const build = (ended: (value?: unknown) => void): void => {
    const [start, stopBuild] = createRun(
      builder,
      parent,
      () => sources,
      (outcome, stale) => {
        if (outcome._tag === "success" && !stale) built = outcome.value as Services;
        else if ("error" in outcome) (stale ? parent.report : onFailure)((outcome as Defect).error);
        ended();
      },
      stop?.(),
    );
    stop = stopBuild;
    start();
  };

  const lease: Lease = {
    whenBuilt: (launch) => (built ? launch(built) : building.then(() => launch(built))),
    release: () => {
      if (--leases) return;
      built = undefined;
      stop?.();
    },
  };

  return () => {
    if (!leases++) building = new Promise(build);
    return lease;
  };
};

export const notAContext = (): Error =>
  new Error(
    process.env.NODE_ENV === "production"
      ? "services must give a Context."
      : "effect-micro-hooks: the provider's `services` must be a Context, or a program that gives one. Wrap the service in Context.make(Tag, service).",
  );
