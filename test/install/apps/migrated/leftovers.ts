// What an app must rewrite does not compile, so that none of it is ignored in silence.
import * as Effect from "effect/Effect";
import * as Runtime from "effect/Runtime";
import { useEffectRuntime, useRunEffect } from "#effect-entry";

export const useLeftovers = () => {
  // @ts-expect-error the third argument is the options
  useRunEffect(Effect.void, [], Runtime.defaultRuntime);
  // @ts-expect-error a falsy source skips the run
  useRunEffect(Effect.void, [], null);
  // @ts-expect-error there may be no runtime, until one is registered
  Runtime.runPromise(useEffectRuntime().runtime);
};
