import * as Effect from "effect/Effect";
import type { FromAsync } from "../core/runtime.js";
import type { WithFinalizer } from "../core/stream.js";
import type { AnyEffect } from "./effect.js";

export const effectFromAsync: FromAsync = (work) =>
  Effect.flatMap(Effect.promise(work), (outcome) => {
    if (outcome._tag === "success") return Effect.succeed(outcome.value);
    if (outcome._tag === "failure") return Effect.fail(outcome.error);
    return outcome._tag === "defect" ? Effect.die(outcome.error) : Effect.interrupt;
  });

export const effectWithFinalizer: WithFinalizer = (finalizer, program) =>
  Effect.flatMap(
    Effect.addFinalizer(() => Effect.promise(finalizer)),
    () => program as AnyEffect,
  );

export const effectSync = (action: () => void): unknown => Effect.sync(action);

export const isEffect = (value: unknown): boolean => Effect.isEffect(value);
