import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { defect, type Outcome, type Report, type Runtime } from "../core/runtime.js";
import { failure, IDLE, success } from "../core/state.js";
import { explainNotAMicro } from "./misuse.js";

type AnyMicro = Micro.Micro<unknown, unknown>;
type AnyFiber = Micro.MicroFiber<unknown, unknown>;
type AnyExit = Micro.MicroExit<unknown, unknown>;
type ExitFields = { value: unknown; cause: Micro.MicroCause<unknown> };
type Finalizer = (exit: AnyExit) => AnyMicro;

/** A `MicroScope.Closeable` that can also be closed from outside a fiber. */
interface RunScope {
  readonly addFinalizer: (finalizer: Finalizer) => AnyMicro;
  readonly fork: Micro.Micro<RunScope>;
  readonly close: Finalizer;
  readonly release: (exit: AnyExit) => Promise<void>;
}

/** The cause itself never leaves here: its message holds a dump of the value that was failed with. */
const outcomeOf = ({ value, cause }: Partial<ExitFields>): Outcome => {
  if (!cause) return success(value);
  if (cause._tag === "Fail") return failure(cause.error);
  return cause._tag === "Die" ? defect(cause.defect) : IDLE;
};

/**
 * Runs a program, and gives a function that interrupts it and waits for its exit.
 *
 * Micro's default scheduler waits for a timer at every yield. This one keeps tasks in order on
 * microtasks, with a timer for every 64th, so that an endless loop lets the page paint. A fiber
 * yields after 2048 steps, as by default. There is no `flush`, which only `runSync` calls.
 */
const fork = (program: AnyMicro, onExit: (outcome: Outcome) => void): (() => Promise<AnyExit>) => {
  let queue: Promise<unknown> | undefined;
  let turns = 0;
  const fiber = Micro.runFork(program, {
    scheduler: {
      scheduleTask: (task: () => void) =>
        (queue = Promise.resolve(queue)
          .finally(() => ++turns % 64 || new Promise((resolve) => setTimeout(resolve)))
          .finally(task)),
      shouldYield: (running: AnyFiber) => running.currentOpCount >= 2048,
    } as never,
  });
  fiber.addObserver((exit) => onExit(outcomeOf(exit)));
  return () =>
    new Promise((resolve) => {
      fiber.unsafeInterrupt();
      fiber.addObserver(resolve);
    });
};

/**
 * A throw ends a Micro fiber without unwinding it, so Micro's own scope stops at a finalizer that
 * throws. This one gives each finalizer a fiber of its own. A child is among its parent's
 * finalizers, its `siblings`, until it closes, and one forked from a closed scope is born closed.
 */
const openScope = (report: Report, siblings?: Set<Finalizer>, closedWith?: AnyExit): RunScope => {
  const finalizers = new Set<Finalizer>();
  const scope: RunScope = {
    addFinalizer: (finalizer) =>
      Micro.suspend(() =>
        closedWith
          ? finalizer(closedWith)
          : // Wrapped, so that a function that is added twice runs twice.
            Micro.succeed(void finalizers.add((exit) => finalizer(exit))),
      ),
    fork: Micro.sync(() => openScope(report, finalizers, closedWith)),
    close: (exit) => Micro.promise(() => scope.release(exit)),
    release: async (exit) => {
      if (closedWith) return;
      closedWith = exit;
      siblings?.delete(scope.close);
      for (const finalizer of [...finalizers].reverse()) {
        const outcome = await new Promise<Outcome>((resolve) =>
          fork(
            Micro.suspend(() => finalizer(exit)),
            resolve,
          ),
        );
        if ("error" in outcome) report(outcome.error);
      }
    },
  };
  siblings?.add(scope.close);
  return scope;
};

export const microRuntime: Runtime = (program, services, report, onExit) => {
  const scope = openScope(report);
  const extend = <Base>(context: Base): Base =>
    Context.add(
      (services.extend?.(context) ?? context) as never,
      Micro.MicroScope,
      scope as never,
    ) as Base;
  // A full Effect may yield Micros that need this scope. Their finalizers get the Effect's exit,
  // which has the same tags as Micro's.
  const interrupt = Micro.isMicro(program)
    ? fork(Micro.updateContext(program as AnyMicro, extend<Context.Context<never>>), onExit)
    : services.adapter?.(program, { ...services, extend }, report, onExit);
  if (!interrupt) {
    throw new Error(
      process.env.NODE_ENV === "production"
        ? 'Not a Micro. Use "/effect".'
        : explainNotAMicro(program),
    );
  }

  // Released from outside the fiber, because a throw inside it skips every unwinding step.
  return () => (interrupt() as Promise<AnyExit>).then(scope.release);
};
