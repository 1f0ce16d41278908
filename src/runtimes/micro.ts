import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import type { Runtime } from "../core/runtime.js";
import { type AnyExit, exitOf, fork } from "./micro-fork.js";
import { outcomeOf } from "./micro-outcome.js";
import { openScope } from "./micro-scope.js";

const explain = (program: unknown): string =>
  (program as { pipe?: unknown } | undefined)?.pipe
    ? 'effect-micro-hooks: this hook runs Micro programs and was given a full Effect. Import the hook from "effect-micro-hooks/effect" ("effect-micro-hooks/compat/effect" on Preact), or render it beneath the EffectRuntimeProvider from there.'
    : `effect-micro-hooks: expected a program and got ${program instanceof Promise ? "a promise" : typeof program}. Return a Micro, such as Micro.succeed(value) or Micro.promise(() => work()).`;

export const microRuntime: Runtime = (program, services, report, onExit) => {
  const scope = openScope(report);
  const context = Context.add(
    (services.context as Context.Context<never> | undefined) ?? Context.empty(),
    Micro.MicroScope,
    scope,
  );
  let interrupt: () => Promise<unknown>;

  if (Micro.isMicro(program)) {
    const fiber = fork(Micro.provideContext(program as Micro.Micro<unknown, unknown>, context));
    fiber.addObserver((exit) => onExit(outcomeOf(exit)));
    interrupt = () => {
      fiber.unsafeInterrupt();
      return exitOf(fiber);
    };
  } else if (services.adapter) {
    // A full Effect may yield Micros that need this scope. Their finalizers get the Effect's exit,
    // which has the same tags as Micro's.
    interrupt = services.adapter(program, { ...services, context }, report, onExit);
  } else {
    throw new Error(
      process.env.NODE_ENV === "production"
        ? 'Not a Micro. For a full Effect, import from "/effect".'
        : explain(program),
    );
  }

  // Closed from outside the fiber, because a throw inside it skips every unwinding step.
  return () => interrupt().then((exit) => scope.release(exit as AnyExit));
};
