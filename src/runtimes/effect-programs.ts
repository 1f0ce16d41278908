import * as Effect from "effect/Effect";
import type { Defect, FromAsync } from "../core/runtime.js";
import type { WithFinalizer } from "../core/stream.js";
import type { AnyEffect } from "./effect.js";

export const effectFromAsync: FromAsync = (work) =>
  Effect.flatMap(Effect.promise(work), (outcome) => {
    if (outcome._tag === "success") return Effect.succeed(outcome.value);
    return (outcome._tag === "failure" ? Effect.fail : Effect.die)((outcome as Defect).error);
  });

export const effectWithFinalizer: WithFinalizer = (finalizer, program) =>
  Effect.flatMap(
    Effect.addFinalizer(() => Effect.promise(finalizer)),
    () => program as AnyEffect,
  );

export const effectSync = (action: () => void): unknown => Effect.sync(action);

export const isEffect = (value: unknown): boolean => Effect.isEffect(value);
