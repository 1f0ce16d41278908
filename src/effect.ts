export { createStore } from "./bindings/effect/create-store.js";
export { effectAtom } from "./bindings/effect/effect-atom.js";
export { EffectRuntimeProvider } from "./bindings/effect/effect-runtime-provider.js";
export { fromAsyncIterable } from "./bindings/effect/from-async-iterable.js";
export { infiniteAtom } from "./bindings/effect/infinite-atom.js";
export { infiniteQuery } from "./bindings/effect/infinite-query.js";
export { mutation } from "./bindings/effect/mutation.js";
export { query } from "./bindings/effect/query.js";
export { streamAtom } from "./bindings/effect/stream-atom.js";
export { twoWayQuery } from "./bindings/effect/two-way-query.js";
export { useActionStateEffect } from "./bindings/effect/use-action-state-effect.js";
export { useAtomMutation } from "./bindings/effect/use-atom-mutation.js";
export { useEffectCallback } from "./bindings/effect/use-effect-callback.js";
export { useEffectReducer } from "./bindings/effect/use-effect-reducer.js";
export { useEffectResult } from "./bindings/effect/use-effect-result.js";
export { useEffectRuntime } from "./bindings/effect/use-effect-runtime.js";
export { useEffectState } from "./bindings/effect/use-effect-state.js";
export { useEffectStream } from "./bindings/effect/use-effect-stream.js";
export { useOptimisticEffect } from "./bindings/effect/use-optimistic-effect.js";
export { useRunEffect } from "./bindings/effect/use-run-effect.js";
export { useTransitionEffect } from "./bindings/effect/use-transition-effect.js";
export * from "./common.js";
export type {
  DecodeError,
  FetchError,
  FetchJsonOptions,
  NetworkError,
  StatusError,
  TimeoutError,
} from "./http/types.js";
export { fetchJson } from "./runtimes/effect-http.js";
export { fromStream, runStreamInto, streamWithPendingState } from "./runtimes/effect-streams.js";
export type {
  EffectGet,
  EffectRuntimeProviderProps,
  Hooks,
  SetStateAsEffect,
} from "./types/effect.js";
export type { MutationOptions } from "./types/hooks.js";
export type { Register } from "./types/register.js";
