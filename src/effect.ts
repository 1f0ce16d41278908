export {
  EffectRuntimeProvider,
  useActionStateEffect,
  useEffectCallback,
  useEffectReducer,
  useEffectResult,
  useEffectRuntime,
  useEffectState,
  useEffectStream,
  useOptimisticEffect,
  useRunEffect,
  useTransitionEffect,
} from "./bindings/effect-hooks.js";
export { fromAsyncIterable } from "./bindings/effect-streams.js";
export * from "./common.js";
export { fromStream, runStreamInto, streamWithPendingState } from "./runtimes/effect-streams.js";
export type { EffectRuntimeProviderProps, Hooks, SetStateAsEffect } from "./types/effect.js";
export type { Register } from "./types/register.js";
