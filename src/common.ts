// What every hook entry exports, whatever it runs.

export { useAtomValue } from "./cache/use-atom-value.js";
export type { Concurrency } from "./core/calls.js";
export { handleSubmit } from "./core/handle-submit.js";
export { match } from "./core/match.js";
export type { AsyncState, Failure, Idle, Pending, Success } from "./core/state.js";
export {
  failure,
  idle,
  isFailure,
  isIdle,
  isPending,
  isSuccess,
  latestValue,
  pending,
  success,
} from "./core/state.js";
export type { Emit } from "./core/stream.js";
export { keepUnchanged } from "./features/keep-unchanged.js";
export { useMutationCalls } from "./features/mutations/use-mutation-calls.js";
export { setOnline, setVisible } from "./features/page-events.js";
export { useInfiniteAtom } from "./features/pages/use-infinite-atom.js";
export { storageAtom } from "./features/storage/storage-atom.js";
export { useAtomSuspense } from "./features/suspense/use-atom-suspense.js";
export { refreshOnFocus, refreshOnInterval, refreshOnReconnect } from "./features/triggers.js";
export { useIsLoading } from "./features/use-is-loading.js";
export { useKeepPrevious } from "./features/use-keep-previous.js";
export { useLoadedAt } from "./features/use-loaded-at.js";
export { useOnFailure } from "./features/use-on-failure.js";
export { atom } from "./graph/atom.js";
export { atomFamily } from "./graph/atom-family.js";
export { dehydrate } from "./server/dehydrate.js";
export { hydrate } from "./server/hydrate.js";
export { HydrationBoundary } from "./server/hydration-boundary.js";
export { MARK_COOKIE } from "./server/marks.js";
export { useMarkCookie } from "./server/use-mark-cookie.js";
export { useAtomMount } from "./store/use-atom-mount.js";
export { useAtom, useAtomRefresh, useAtomSet } from "./store/use-atom-set.js";
export { useAtomStore } from "./store/use-atom-store.js";
export type {
  Atom,
  AtomOptions,
  EffectAtom,
  EffectAtomOptions,
  Get,
  OwnedStore,
  Query,
  QueryOptions,
  Store,
  WritableAtom,
} from "./types/atoms.js";
export type { CallOptions, Options } from "./types/hooks.js";
export type { Mutation, MutationCall, MutationDefinitionOptions } from "./types/mutations.js";
export type {
  FailureSource,
  InfiniteAtom,
  InfiniteAtomOptions,
  InfiniteList,
  InfiniteQuery,
  InfiniteQueryOptions,
  StorageAtomOptions,
  TwoWayAtom,
  TwoWayList,
  TwoWayQuery,
  TwoWayQueryOptions,
} from "./types/reads.js";
