import type { Context } from "effect/Context";
import type { Micro, MicroScope, TypeId } from "effect/Micro";
import type { Scope } from "effect/Scope";
import type { AsyncState } from "../core/state.js";
import type { Element } from "../host/element.js";
import type { Atom, EffectAtomConstructor, Get, OwnedStore, QueryConstructor } from "./atoms.js";
import type { HookTypes } from "./hooks.js";
import type { MutationConstructor } from "./mutations.js";
import type { Program } from "./program.js";
import type { CheckedProps, ProviderProps, StoreOptions } from "./provider.js";
import type {
  InfiniteAtomConstructor,
  InfiniteQueryConstructor,
  StreamAtomConstructor,
  TwoWayQueryConstructor,
} from "./reads.js";
import type { HasAdapter, RegisteredServices } from "./register.js";

export interface MicroBrand {
  readonly [TypeId]: unknown;
}

export interface MicroDialect<R> {
  readonly services: R | MicroScope | (HasAdapter extends true ? Scope : never);
  readonly brand: HasAdapter extends true ? unknown : MicroBrand;
  readonly setter: Micro<void>;
}

/** What an effect atom's function gets. */
export interface EffectGet<Self = unknown> extends Get<Self> {
  /** A program that waits for an atom's value, or fails as that does. */
  result<A, E>(atom: Atom<AsyncState<A, E>>): Micro<A, E>;
}

interface Sources<R, Inherited> {
  /** A `Context`, or a scoped program that builds one. It compares by identity. */
  readonly services: Context<R> | Program<Context<R>, unknown, MicroDialect<Inherited>>;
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
  extends HookTypes<MicroDialect<R | Inherited>> {
  readonly EffectRuntimeProvider: <Supplied = R>(
    props: CheckedProps<
      EffectRuntimeProviderProps<R, Inherited>,
      R,
      Supplied,
      Sources<Supplied, Inherited>
    >,
  ) => Element;
  readonly query: QueryConstructor<MicroDialect<R | Inherited>>;
  readonly infiniteQuery: InfiniteQueryConstructor<MicroDialect<R | Inherited>>;
  readonly twoWayQuery: TwoWayQueryConstructor<MicroDialect<R | Inherited>>;
  readonly mutation: MutationConstructor<MicroDialect<R | Inherited>>;
  readonly effectAtom: EffectAtomConstructor<MicroDialect<R | Inherited>, EffectGet>;
  readonly infiniteAtom: InfiniteAtomConstructor<MicroDialect<R | Inherited>, EffectGet>;
  readonly streamAtom: StreamAtomConstructor<MicroDialect<R | Inherited>, EffectGet>;
  readonly createStore: (options?: StoreOptions<{ services: Context<R> }>) => OwnedStore;
}
