import type { AsyncState } from "../core/state.js";
import type { Dialect, ErrorOf, Program, Runnable, Skip, ValueOf } from "./program.js";
import type { RegisteredTag } from "./register.js";

declare const reads: unique symbol;
declare const writes: unique symbol;
declare const owned: unique symbol;

/** A piece of shared state. The atom only describes it: each store keeps its own value. */
export interface Atom<out A> {
  readonly [reads]: A;
}

/** An atom that can be set, with a value or an updater. */
export interface WritableAtom<A, Next = A | ((current: A) => A)> extends Atom<A> {
  readonly [writes]: (next: Next) => void;
}

/** An atom that a program loads. Setting it writes its `success` value. */
export type EffectAtom<A, E = never> = WritableAtom<
  AsyncState<A, E>,
  A | ((current: A | undefined) => A)
>;

/** What a derived atom's function gets. */
export interface Get<Self = unknown> {
  /** Reads an atom, and computes this one again when that changes. */
  <A>(atom: Atom<A>): A;
  /** Pushes a value, as from an event. */
  setSelf(value: Self): void;
  /** Runs when this atom computes again, or its last reader leaves. */
  addFinalizer(finalizer: () => void): void;
}

/** An atom's name, and how its value crosses from server to browser. */
interface NameOptions<A> {
  /** Names it in the inspector. */
  readonly label?: string | undefined;
  /** Names the atom in dehydrated state, in a string or other JSON. With none, it stays out. */
  readonly key?: unknown;
  /** Turns a value that is not JSON into one that is. */
  encode?(value: A): unknown;
  /** The reverse of `encode`. If it throws, that is reported and the atom loads normally. */
  decode?(json: unknown): A;
}

/** The options of a plain atom. */
export interface AtomOptions<A> extends NameOptions<A> {
  /** It keeps its value when the user or the services change, as a theme should. */
  readonly acrossUsers?: boolean | undefined;
}

/** The options of `effectAtom`. */
export interface EffectAtomOptions<A> extends NameOptions<A> {
  /** A new reader refreshes a value this many milliseconds old. 0, or never with `keepAlive`. */
  readonly staleTime?: number | undefined;
  /** How many milliseconds the value stays after the last reader has left. 5 minutes by default. */
  readonly idleTtl?: number | undefined;
  /** Once started, it runs until its provider unmounts or its store is disposed. */
  readonly keepAlive?: boolean | undefined;
  /** Names for `store.invalidate`. */
  readonly tags?: readonly RegisteredTag[] | undefined;
}

/** The options of `query`, for a function that takes `Args`. */
export interface QueryOptions<A, Args extends unknown[] = never>
  extends Omit<EffectAtomOptions<A>, "key" | "tags"> {
  /** Names for `invalidates` and `store.invalidate`, or a function of the arguments that gives them. */
  readonly tags?:
    | readonly RegisteredTag[]
    | ((...args: Args) => readonly RegisteredTag[])
    | undefined;
  /** `false` keeps its values out of dehydrated text and offline storage. */
  readonly serialize?: boolean | undefined;
}

/** A cached request. Call it with arguments to get the effect atom for those. */
export type Query<Args extends unknown[], A, E = never> = (...args: Args) => EffectAtom<A, E>;

/** What `refreshOnFocus` and its kin take. */
export type Wrappable<A, E> = EffectAtom<A, E> | ((...args: never) => EffectAtom<A, E>);

export type QueryConstructor<D extends Dialect> = <
  A = never,
  E = never,
  Args extends unknown[] = [],
  P extends Runnable<P, D> | Skip = Program<A, E, D> | Skip,
>(
  name: string,
  load: (...args: Args) => P,
  options?: NoInfer<QueryOptions<ValueOf<P>, Args>>,
) => Query<Args, ValueOf<P>, ErrorOf<P>>;

/** The options of a derived atom. */
export interface DerivedAtomOptions {
  /** Names it in the inspector. */
  readonly label?: string | undefined;
  /** Once it has had a reader, it goes on listening until its provider unmounts. */
  readonly keepAlive?: boolean | undefined;
}

/** What setting a derived atom does. `get` makes no dependency. */
export type Write<Next> = (get: Store["get"], set: Store["set"], next: Next) => void;

/** What an update is given: an effect atom's loaded value, or another atom's value. */
type Loaded<Target> = Target extends (...args: never) => infer Member
  ? Loaded<Member>
  : Target extends EffectAtom<infer A, infer _E>
    ? A
    : Target extends Atom<infer A>
      ? A
      : never;

type ArgsOf<Target> = Target extends (...args: infer Args) => unknown ? Args : [];

/** An atom that can be set to a `Value`, or a family of them. One that takes actions is neither. */
type Settable<Value> =
  WritableAtom<unknown, Value> | ((...args: never) => WritableAtom<unknown, Value>);

/** Changes the value of one atom, or of each member of a family that has one. */
// One signature, with the updater as a type parameter: otherwise "done" in its result widens to `string`.
export type UpdateAtoms<Rest extends unknown[] = []> = <
  Target extends Settable<never>,
  Updater extends (value: Loaded<Target>, ...args: ArgsOf<Target>) => Loaded<Target>,
>(
  target: Target & NoInfer<Settable<Loaded<Target>>>,
  updater: Updater,
  ...rest: Rest
) => void;

/** The options of `store.update`. */
export interface UpdateOptions {
  /** Says that the updater gives the same result on a value that already has its change. */
  readonly repeatable?: boolean | undefined;
}

export type EffectAtomConstructor<D extends Dialect, Getter> = <
  A = never,
  E = never,
  P extends Runnable<P, D> | Skip = Program<A, E, D> | Skip,
>(
  build: (get: Getter) => P,
  options?: EffectAtomOptions<NoInfer<ValueOf<P>>>,
) => EffectAtom<ValueOf<P>, ErrorOf<P>>;

/** Where atoms keep their values. Its functions work detached. */
export interface Store {
  /** The value now. It starts no program. */
  readonly get: <A>(atom: Atom<A>) => A;
  /** Sets a plain atom, or writes an effect atom's `success` in place of the run in flight. */
  readonly set: <A, Next>(atom: WritableAtom<A, Next>, next: NoInfer<Next>) => void;
  /** Changes what has loaded, and skips the rest. A load in flight starts again, unless `repeatable`. */
  readonly update: UpdateAtoms<[options?: UpdateOptions]>;
  /** `[value, ...args]` for each member of a query that has a value now, with its patches. It loads nothing. */
  readonly values: <Family extends (...args: never) => Atom<AsyncState<unknown, unknown>>>(
    query: Family,
  ) => [value: Loaded<Family>, ...args: ArgsOf<Family>][];
  readonly refresh: {
    /** Runs the members whose arguments match again: now, or when next read. */
    <Args extends unknown[]>(
      query: (...args: Args) => Atom<unknown>,
      matches: NoInfer<(...args: Args) => boolean>,
    ): void;
    /** Runs an atom, or a family's members, again with any inputs that failed: now, or when next read. */
    (target: Atom<unknown> | ((...args: never) => Atom<unknown>)): void;
  };
  /** Refreshes every effect atom that has this tag. */
  readonly invalidate: (tag: RegisteredTag) => void;
  /**
   * Loads an atom, unless it is fresh, and resolves to its state. It never rejects. With `acceptStale`
   * it resolves as soon as the atom has any value, and the load goes on.
   */
  readonly prefetch: <A, E>(
    atom: Atom<AsyncState<A, E>>,
    // A number is ignored. It is the index that `atoms.map(store.prefetch)` passes.
    options?: { readonly acceptStale?: boolean | undefined } | number,
  ) => Promise<AsyncState<A, E>>;
  /** Becomes a reader until the returned function is called. `listener` gets each change. */
  readonly subscribe: <A>(atom: Atom<A>, listener: (value: A) => void) => () => void;
  /** Readers and dependents hear of all that `change` does once, afterwards. */
  readonly batch: <Result>(change: () => Result) => Result;
  /** Has the user leave: atoms and hooks start afresh, and unfinished writes stop. */
  readonly reset: () => void;
}

/** A store from `createStore`, which a provider can be given. */
export interface OwnedStore extends Store {
  readonly [owned]: true;
  /** Interrupts its atoms, and resolves once their finalizers have ended. */
  readonly dispose: () => Promise<void>;
}
