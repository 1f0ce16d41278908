export { createStore } from "./bindings/micro/create-store.js";
export { effectAtom } from "./bindings/micro/effect-atom.js";
export { EffectRuntimeProvider } from "./bindings/micro/effect-runtime-provider.js";
export { fromAsyncIterable } from "./bindings/micro/from-async-iterable.js";
export { infiniteAtom } from "./bindings/micro/infinite-atom.js";
export { infiniteQuery } from "./bindings/micro/infinite-query.js";
export { mutation } from "./bindings/micro/mutation.js";
export { query } from "./bindings/micro/query.js";
export { streamAtom } from "./bindings/micro/stream-atom.js";
export { twoWayQuery } from "./bindings/micro/two-way-query.js";
export { useActionStateEffect } from "./bindings/micro/use-action-state-effect.js";
export { useAtomMutation } from "./bindings/micro/use-atom-mutation.js";
export { useEffectCallback } from "./bindings/micro/use-effect-callback.js";
export { useEffectReducer } from "./bindings/micro/use-effect-reducer.js";
export { useEffectResult } from "./bindings/micro/use-effect-result.js";
export { useEffectRuntime } from "./bindings/micro/use-effect-runtime.js";
export { useEffectState } from "./bindings/micro/use-effect-state.js";
export { useEffectStream } from "./bindings/micro/use-effect-stream.js";
export { useOptimisticEffect } from "./bindings/micro/use-optimistic-effect.js";
export { useRunEffect } from "./bindings/micro/use-run-effect.js";
export { useTransitionEffect } from "./bindings/micro/use-transition-effect.js";
export * from "./common.js";
export type {
  DecodeError,
  FetchError,
  FetchJsonOptions,
  NetworkError,
  StatusError,
  TimeoutError,
} from "./http/types.js";
export { fetchJson } from "./runtimes/micro-http.js";
export type { MutationOptions } from "./types/hooks.js";
export type { EffectGet, EffectRuntimeProviderProps, Hooks } from "./types/micro.js";
export type { Register } from "./types/register.js";
