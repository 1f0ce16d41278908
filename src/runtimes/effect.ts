// One adapter serves Effect 3 and 4, so the `effect*` files use only names that both export.
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import * as Scope from "effect/Scope";
import type { Outcome, Runtime } from "../core/runtime.js";
import { IDLE } from "../core/state.js";
import { type AnyExit, outcomesOf } from "./effect-outcome.js";

export type AnyEffect = Effect.Effect<unknown, unknown>;

const exitOf = (fiber: Fiber.RuntimeFiber<unknown, unknown>): Promise<AnyExit> =>
  new Promise((resolve) => fiber.addObserver(resolve));

export const effectRuntime: Runtime = (program, { context, provide }, report, onExit) => {
  if (!Effect.isEffect(program)) {
    throw new Error(
      process.env.NODE_ENV === "production"
        ? "Not an Effect."
        : `effect-micro-hooks: expected a program and got ${program instanceof Promise ? "a promise" : typeof program}. Return an Effect, such as Effect.succeed(value) or Effect.promise(() => work()).`,
    );
  }
  // `provide` comes from the provider, so that an app with none does not pay for `Effect.provide`.
  if (context && !provide) {
    throw new Error(
      process.env.NODE_ENV === "production"
        ? 'Add the EffectRuntimeProvider from "/effect".'
        : 'effect-micro-hooks: a hook from "/effect" is beneath a Micro provider that has services. Render it inside the EffectRuntimeProvider from "effect-micro-hooks/effect" ("effect-micro-hooks/compat/effect" on Preact), which inherits them.',
    );
  }

  const fork = (effect: AnyEffect): Fiber.RuntimeFiber<unknown, unknown> =>
    Effect.runFork(provide ? (provide(effect, context) as AnyEffect) : effect);
  const reportAll = (outcomes: Outcome[]): void => {
    for (const outcome of outcomes) if ("error" in outcome) report(outcome.error);
  };

  let scope: Scope.CloseableScope | undefined;
  const fiber = fork(
    Effect.flatMap(Scope.make(), (opened) => {
      scope = opened;
      return Effect.provideService(program as AnyEffect, Scope.Scope, opened);
    }),
  );
  fiber.addObserver((exit) => {
    const [first = IDLE, ...others] = outcomesOf(exit);
    onExit(first);
    reportAll(others);
  });

  // Closed from outside the fiber: on Effect 4 an invalid yield skips the finalizers inside it.
  return async () => {
    Effect.runFork(Fiber.interrupt(fiber));
    const exit = await exitOf(fiber);
    if (scope) reportAll(outcomesOf(await exitOf(fork(Scope.close(scope, exit as never)))));
    return exit;
  };
};
