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
} from "./bindings/micro-hooks.js";
export { fromAsyncIterable } from "./bindings/micro-streams.js";
export * from "./common.js";
export type { EffectRuntimeProviderProps, Hooks } from "./types/micro.js";
export type { Register } from "./types/register.js";
