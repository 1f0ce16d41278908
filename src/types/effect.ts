import type { Context } from "effect/Context";
import type { Effect } from "effect/Effect";
import type { Layer } from "effect/Layer";
import type { ManagedRuntime } from "effect/ManagedRuntime";
import type { Scope } from "effect/Scope";
import type { AsyncState } from "../core/state.js";
import type { Element } from "../host/element.js";
import type { Atom, EffectAtomConstructor, Get, OwnedStore, QueryConstructor } from "./atoms.js";
import type { HookTypes } from "./hooks.js";
import type { MutationConstructor } from "./mutations.js";
import type { CheckedProps, ProviderProps, StoreOptions } from "./provider.js";
import type {
  InfiniteAtomConstructor,
  InfiniteQueryConstructor,
  StreamAtomConstructor,
  TwoWayQueryConstructor,
} from "./reads.js";
import type { RegisteredServices } from "./register.js";

/** Effect 3's `Runtime`, by shape, as Effect 4 has no such type to import. */
interface Runtime<R> {
  readonly context: Context<R>;
  readonly fiberRefs: unknown;
}

type AnyRuntime<R> = ManagedRuntime<R, unknown> | Runtime<R>;

export interface EffectDialect<R> {
  readonly services: R | Scope;
  readonly brand: unknown;
  readonly setter: Effect<void>;
}

/** What an effect atom's function gets. */
export interface EffectGet<Self = unknown> extends Get<Self> {
  /** A program that waits for an atom's value, or fails as that does. */
  result<A, E>(atom: Atom<AsyncState<A, E>>): Effect<A, E>;
}

interface Sources<R, Inherited> {
  /** A `Context`, or a scoped program that builds one. It compares by identity. */
  readonly services: Context<R> | Effect<Context<R>, unknown, Inherited | Scope>;
  /** A `Layer`, which the provider builds and releases. It compares by identity. */
  readonly layer: Layer<R, unknown, Inherited | Scope>;
  /** A `ManagedRuntime`, or Effect 3's `Runtime`. The caller owns it. It compares by identity. */
  readonly runtime: AnyRuntime<R>;
}

/** The props of a provider that supplies `R`, beneath providers that supply `Inherited`. */
export type EffectRuntimeProviderProps<R = RegisteredServices, Inherited = never> = ProviderProps<
  R,
  Sources<R, Inherited>,
  Sources<never, Inherited>
>;

/**
 * The types of the hooks and the provider for the services `R`, to cast one import at a time:
 * `useEffectResult as Hooks<Api>["useEffectResult"]`. Providers further up supply `Inherited`.
 */
export interface Hooks<R = RegisteredServices, Inherited = never>
  extends HookTypes<EffectDialect<R | Inherited>, AnyRuntime<R | Inherited> | undefined> {
  readonly EffectRuntimeProvider: <Supplied = R>(
    props: CheckedProps<
      EffectRuntimeProviderProps<R, Inherited>,
      R,
      Supplied,
      Sources<Supplied, Inherited>
    >,
  ) => Element;
  readonly query: QueryConstructor<EffectDialect<R | Inherited>>;
  readonly infiniteQuery: InfiniteQueryConstructor<EffectDialect<R | Inherited>>;
  readonly twoWayQuery: TwoWayQueryConstructor<EffectDialect<R | Inherited>>;
  readonly mutation: MutationConstructor<EffectDialect<R | Inherited>>;
  readonly effectAtom: EffectAtomConstructor<EffectDialect<R | Inherited>, EffectGet>;
  readonly infiniteAtom: InfiniteAtomConstructor<EffectDialect<R | Inherited>, EffectGet>;
  readonly streamAtom: StreamAtomConstructor<EffectDialect<R | Inherited>, EffectGet>;
  readonly createStore: (
    options?: StoreOptions<{
      services: Context<R>;
      /** The store builds it for its first load, and releases it at `dispose`. */
      layer: Layer<R, unknown, Scope>;
      runtime: AnyRuntime<R>;
    }>,
  ) => OwnedStore;
}

/** The third result of `useEffectState`: it gives a program that sets the state. */
export type SetStateAsEffect<A> = (next: A | ((current: A) => A)) => Effect<void>;
