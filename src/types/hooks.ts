import type { Concurrency } from "../core/calls.js";
import type { AsyncState } from "../core/state.js";
import type { Emit } from "../core/stream.js";
import type { Deps } from "../core/task.js";
import type { Mutation, WriteOptions } from "./mutations.js";
import type {
  Dialect,
  ErrorOf,
  InferOnly,
  Program,
  Runnable,
  Skip,
  Source,
  ValueOf,
} from "./program.js";
import type { RegisteredRuntime } from "./register.js";

type Update<A> = A | ((current: A) => A);

/** What every hook's `options` takes. */
export interface Options<E> {
  /** Hears of each typed failure, even one that never shows as state. */
  readonly onError?: ((error: E) => void) | undefined;
  /** Names its runs in the inspector. */
  readonly label?: string | undefined;
}

/** The `options` of `useEffectCallback` and `useActionStateEffect`. */
export interface CallOptions<E> extends Options<E> {
  /** What a call does while another is under way. */
  readonly concurrency?: Concurrency | undefined;
}

/** The `options` of `useAtomMutation`, for a callback that takes `Args`. */
export interface MutationOptions<Args extends unknown[], E = unknown>
  extends Options<E>,
    WriteOptions<Args> {}

export type StateOf<P> = AsyncState<ValueOf<P>, ErrorOf<P>>;

export type CallResult<Args extends unknown[], P> = [
  state: StateOf<P>,
  run: (...args: Args) => Promise<StateOf<P>>,
  cancel: () => void,
];

export type Dispatch<Payload> = [Payload] extends [void]
  ? () => Promise<void>
  : undefined extends Payload
    ? (payload?: Payload) => Promise<void>
    : (payload: Payload) => Promise<void>;

export type Resolved<P> = P extends PromiseLike<infer A> ? A : ValueOf<P>;

/** An async function that returns a program would never run it. */
type NoPromisedProgram<P> = [ValueOf<Resolved<Extract<P, PromiseLike<unknown>>>>] extends [never]
  ? unknown
  : never;

type Start<E, D extends Dialect> = <
  P extends Runnable<P, D, Program<unknown, E, D>> | PromiseLike<unknown> | Skip | void,
>(
  source: Source<P> & NoInfer<NoPromisedProgram<P>>,
) => Promise<AsyncState<Resolved<P>, ErrorOf<P>>>;

/** `P` only lets an error name the service that a program lacks. */
type SetState<A, E, D extends Dialect> = <P = never>(
  next:
    | Update<A>
    | (Runnable<P, D, unknown> & Program<A, E, D>)
    | InferOnly<P, P & Program<A, E, D>>,
) => void;

type SetOptimistic<A, Result, E, D extends Dialect> = <
  P extends Runnable<P, D, Program<Result, E, D>> | Skip = Program<Result, never, D>,
>(
  update: Update<A>,
  program?: Source<P>,
) => Promise<StateOf<P>>;

// `Runtime`, the provider's prop, is apart from `D`: there it would forbid casts between services.
// `A` and `E` serve callers who spell them out, and `_R` code written for react-effect-hooks.
// `NoInfer` keeps a handler's annotation from widening the error type.
export interface HookTypes<D extends Dialect, Runtime = unknown> {
  /** Runs a program in a scope that stays open until `deps` change or the component unmounts. */
  useRunEffect<
    A = never,
    E = never,
    _R = never,
    P extends Runnable<P, D> | Skip = Program<A, E, D> | Skip,
  >(source: Source<P>, deps: Deps, options?: Options<NoInfer<ErrorOf<P>>>): void;

  /** Runs a program as `useRunEffect` does, and gives its state and a way to run it again. */
  useEffectResult<A = never, E = never, P extends Runnable<P, D> | Skip = Program<A, E, D> | Skip>(
    source: Source<P>,
    deps: Deps,
    options?: Options<NoInfer<ErrorOf<P>>>,
  ): [state: StateOf<P>, refresh: () => void];

  /** Runs a program that emits values, and gives the latest as state. */
  useEffectStream<A, E = never, P extends Runnable<P, D> | Skip = Program<unknown, E, D> | Skip>(
    source: ((emit: Emit<A>) => P) | Skip,
    deps: Deps,
    options?: Options<NoInfer<ErrorOf<P>>>,
  ): AsyncState<A, ErrorOf<P>>;

  /** Runs a program on demand. `run` resolves to that call's own state, and never rejects. */
  useEffectCallback<
    A = never,
    E = never,
    Args extends unknown[] = [],
    P extends Runnable<P, D> = Program<A, E, D>,
  >(
    callback: (...args: Args) => P,
    options?: CallOptions<NoInfer<ErrorOf<P>>>,
  ): [state: StateOf<P>, run: (...args: Args) => Promise<StateOf<P>>, cancel: () => void];

  // The inline form comes first, or `() => ["tag"]` is widened to strings before it is tried.
  /** `useEffectCallback` that also patches atoms while a call is pending, and invalidates tags. */
  useAtomMutation<
    A = never,
    E = never,
    Args extends unknown[] = [],
    P extends Runnable<P, D> = Program<A, E, D>,
  >(
    callback: (...args: Args) => P,
    options?: NoInfer<MutationOptions<Args, ErrorOf<P>>>,
  ): [state: StateOf<P>, run: (...args: Args) => Promise<StateOf<P>>, cancel: () => void];
  /** Runs a `mutation`. `state` and `cancel` are for this component's own calls. */
  useAtomMutation<Args extends unknown[], A, E>(
    mutation: Mutation<Args, A, E>,
    options?: Options<NoInfer<E>>,
  ): [
    state: AsyncState<A, E>,
    run: (...args: Args) => Promise<AsyncState<A, E>>,
    cancel: () => void,
  ];
  // It also comes last, as an error names only the last overload.
  /** `useEffectCallback` that also patches atoms while a call is pending, and invalidates tags. */
  useAtomMutation<
    A = never,
    E = never,
    Args extends unknown[] = [],
    P extends Runnable<P, D> = Program<A, E, D>,
  >(
    callback: (...args: Args) => P,
    options?: NoInfer<MutationOptions<Args, ErrorOf<P>>>,
  ): [state: StateOf<P>, run: (...args: Args) => Promise<StateOf<P>>, cancel: () => void];

  /** Tracks programs and promises until all have ended. On React, their updates are a transition. */
  useTransitionEffect<E = unknown>(options?: Options<E>): [isPending: boolean, start: Start<E, D>];

  /** Runs actions in order. Each gets the last settled state and the dispatched payload. */
  useActionStateEffect<
    A,
    E = never,
    Payload = void,
    Prev extends AsyncState<unknown, unknown> = AsyncState<A, E>,
    P extends Runnable<P, D, unknown> = Program<A, E, D>,
  >(
    action: (prev: Prev, payload: Payload) => P & Program<A, unknown, D>,
    initial?: AsyncState<A, E>,
    options?: CallOptions<NoInfer<E | ErrorOf<P>>>,
  ): [
    state: AsyncState<A, E | ErrorOf<P>>,
    dispatch: Dispatch<Payload>,
    isPending: boolean,
    cancel: () => void,
  ];

  /** Shows each update at once, and keeps or removes it when its program ends. */
  useOptimisticEffect<A, E = unknown, _R = never>(
    value: A,
    reducer?: undefined,
    options?: Options<E>,
  ): [shown: A, setOptimistic: SetOptimistic<A, A | void, E, D>, isPending: boolean];
  /** Shows each update at once. `reducer` folds its program's result into the confirmed value. */
  useOptimisticEffect<A, E = unknown, _R = never, Result = A>(
    value: A,
    reducer: (confirmed: A, result: Result) => NoInfer<A>,
    options?: Options<E>,
  ): [shown: A, setOptimistic: SetOptimistic<A, Result, E, D>, isPending: boolean];

  /** Like `useState`, but `set` also takes a program. The newest `set` of any kind wins. */
  useEffectState<A, E = unknown, _R = never>(
    initial: A | (() => A),
    onError?: (error: E) => void,
  ): [
    value: A,
    set: SetState<A, E, D>,
    setAsEffect: (next: Update<A>) => D["setter"],
    state: AsyncState<A, E>,
  ];

  /** Like `useReducer`, but the reducer gives a program. Actions fold in order. */
  useEffectReducer<
    S,
    Action,
    E = never,
    _R = never,
    P extends Runnable<P, D, unknown> = Program<S, E, D>,
  >(
    reducer: (state: S, action: Action) => P & Program<S, unknown, D>,
    initial: S,
    onError?: Options<NoInfer<ErrorOf<P>>>["onError"],
  ): [state: S, dispatch: (action: Action) => void, isPending: boolean, error: ErrorOf<P> | null];

  /** Gives `run`, which runs any program with the provider's services, and the `runtime` prop. */
  useEffectRuntime<_R = never>(
    options?: Options<unknown>,
  ): {
    readonly run: <A = never, E = never, P extends Runnable<P, D> | Skip = Program<A, E, D> | Skip>(
      program: Source<P>,
      options?: { readonly signal?: AbortSignal | undefined },
    ) => Promise<StateOf<P>>;
    readonly runtime: RegisteredRuntime<Runtime>;
  };

  /**
   * Makes the first argument of `useEffectStream` from an async iterable. `signal` aborts at
   * cleanup. A throw is a defect, unless `onThrow` turns it into a typed failure.
   */
  fromAsyncIterable<A, E = never>(
    open: (signal: AbortSignal) => AsyncIterable<A>,
    onThrow?: (thrown: unknown) => E,
  ): (emit: Emit<A>) => Program<unknown, E, D>;
}
