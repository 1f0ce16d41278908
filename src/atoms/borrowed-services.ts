// For a store with no services of its own, which runs its atoms on those of its provider.
import type { ProviderProps } from "../core/provider-env.js";
import type { Report } from "../core/runtime.js";
import type { AtomEnv } from "./graph.js";

export const sourcesIn = (props: ProviderProps): unknown[] =>
  [props.services, props.layer, props.runtime].filter(Boolean);

export const sourcesAbove = (env: AtomEnv): unknown[] =>
  env.provider && env.props ? [...sourcesAbove(env.provider.env), ...sourcesIn(env.props)] : [];

/** The env that the provider of `env` has committed, which may be an earlier or a later one. */
export const committedFor = (env: AtomEnv | undefined): AtomEnv | undefined =>
  env?.provider?.owner.task?.view.value as AtomEnv | undefined;

/** StrictMode makes each env twice and may keep the first, so `env` itself may never commit. */
export const borrowedEnv = (env: AtomEnv, report: Report): AtomEnv => {
  let inForce = env;
  const follow = (): AtomEnv => {
    const committed = committedFor(env);
    if (committed && committed.graph === env.graph) inForce = committed;
    return inForce;
  };
  return {
    report,
    get lease() {
      return follow().lease;
    },
    get closed() {
      return !!follow().closed;
    },
    set closed(closed) {
      follow().closed = closed;
    },
  };
};

/** Whether atoms that were loaded beneath `before` may be shown beneath `after`. */
export const hasSameServices = (before: AtomEnv, after: AtomEnv): boolean => {
  const sources = sourcesAbove(before);
  const next = sourcesAbove(after);
  // Another provider builds its own from the same sources, perhaps for another user. That matters
  // while the first is mounted. If it has closed, so has its cache, and if it was thrown away when
  // it suspended, this is the same provider trying again.
  const isRebuilt =
    sources.length &&
    committedFor(before)?.closed === false &&
    before.provider?.owner !== after.provider?.owner;
  return (
    !isRebuilt &&
    sources.length === next.length &&
    sources.every((source, index) => source === next[index])
  );
};
