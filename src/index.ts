export { createStore, effectAtom, fromAsyncIterable } from "./bindings/micro.js";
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
export * from "./common.js";
export type { EffectGet, EffectRuntimeProviderProps, Hooks } from "./types/micro.js";
export type { Register } from "./types/register.js";
