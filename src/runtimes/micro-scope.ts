import * as Micro from "effect/Micro";
import type { Report } from "../core/runtime.js";
import { type AnyExit, exitOf, fork } from "./micro-fork.js";
import { outcomeOf } from "./micro-outcome.js";

type Finalizer = (exit: AnyExit) => Micro.Micro<void>;

export interface RunScope extends Micro.MicroScope.Closeable {
  readonly release: (exit: AnyExit) => Promise<void>;
}

/**
 * A throw ends a Micro fiber without unwinding it, so Micro's own scope stops at a finalizer that
 * throws. This one gives each finalizer a fiber of its own.
 */
export const openScope = (report: Report, siblings?: Set<Finalizer>): RunScope => {
  const finalizers = new Set<Finalizer>();
  let closedWith: AnyExit | undefined;

  const release = async (exit: AnyExit): Promise<void> => {
    if (closedWith) return;
    closedWith = exit;
    siblings?.delete(close);
    for (const finalizer of [...finalizers].reverse()) {
      const outcome = outcomeOf(await exitOf(fork(Micro.suspend(() => finalizer(exit)))));
      if ("error" in outcome) report(outcome.error);
    }
  };
  const close: Finalizer = (exit) => Micro.promise(() => release(exit));
  siblings?.add(close);

  const addFinalizer = (finalizer: Finalizer): Micro.Micro<void> =>
    Micro.suspend(() => {
      if (closedWith) return finalizer(closedWith);
      // Wrapped, so that a function that is added twice runs twice.
      finalizers.add((exit) => finalizer(exit));
      return Micro.void;
    });

  return {
    [Micro.MicroScopeTypeId]: Micro.MicroScopeTypeId,
    addFinalizer,
    close,
    release,
    fork: Micro.suspend(() => {
      const child = openScope(report, finalizers);
      if (closedWith) child.release(closedWith);
      return Micro.succeed(child);
    }),
  };
};
