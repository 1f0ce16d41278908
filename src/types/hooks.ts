import type { Concurrency } from "../core/calls.js";
import type { AsyncState } from "../core/state.js";
import type { Emit } from "../core/stream.js";
import type { Dialect, Program, Skip, Source } from "./program.js";
import type { RegisteredRuntime } from "./register.js";

type Deps = readonly unknown[];
type Update<A> = A | ((current: A) => A);

/** What every hook's `options` takes. */
export interface Options<E> {
  /** Hears of each typed failure, even one that never shows as state. */
  readonly onError?: ((error: E) => void) | undefined;
}

/** The `options` of `useEffectCallback` and `useActionStateEffect`. */
export interface CallOptions<E> extends Options<E> {
  /** What a call does while another is under way. */
  readonly concurrency?: Concurrency | undefined;
}

// The error type comes from the program alone, so that a handler's annotation cannot widen it.
type OnError<E> = Options<NoInfer<E>>["onError"];

type Dispatch<Payload> = [Payload] extends [void]
  ? () => Promise<void>
  : undefined extends Payload
    ? (payload?: Payload) => Promise<void>
    : (payload: Payload) => Promise<void>;

type Start<E, D extends Dialect> = <A = never, E2 extends E = never>(
  source: Program<A, E2, D> | Skip | (() => Program<A, E2, D> | PromiseLike<A> | Skip | void),
) => Promise<AsyncState<A, E2>>;

type SetOptimistic<A, Result, E, D extends Dialect> = <
  Given extends Result = Result,
  E2 extends E = never,
>(
  update: Update<A>,
  program?: Source<Given, E2, D>,
) => Promise<AsyncState<Given, E2>>;

// `Runtime`, the provider's prop, is apart from `D`: there it would forbid casts between services.
export interface HookTypes<D extends Dialect, Runtime = unknown> {
  /** Runs a program in a scope that stays open until `deps` change or the component unmounts. */
  useRunEffect<A, E = never, R extends D["services"] = D["services"]>(
    source: Source<A, E, D, R>,
    deps: Deps,
    options?: Options<NoInfer<E>>,
  ): void;

  /** Runs a program as `useRunEffect` does, and gives its state and a way to run it again. */
  useEffectResult<A = never, E = never>(
    source: Source<A, E, D>,
    deps: Deps,
    options?: Options<NoInfer<E>>,
  ): [state: AsyncState<A, E>, refresh: () => void];

  /** Runs a program that emits values, and gives the latest as state. */
  useEffectStream<A, E = never>(
    source: ((emit: Emit<A>) => Program<unknown, E, D> | Skip) | Skip,
    deps: Deps,
    options?: Options<NoInfer<E>>,
  ): AsyncState<A, E>;

  /** Runs a program on demand. `run` resolves to that call's own state, and never rejects. */
  useEffectCallback<A, E = never, Args extends unknown[] = []>(
    callback: (...args: Args) => Program<A, E, D>,
    options?: CallOptions<NoInfer<E>>,
  ): [
    state: AsyncState<A, E>,
    run: (...args: Args) => Promise<AsyncState<A, E>>,
    cancel: () => void,
  ];

  /** Tracks programs and promises until all have ended. On React, their updates are a transition. */
  useTransitionEffect<E = unknown>(options?: Options<E>): [isPending: boolean, start: Start<E, D>];

  /** Runs actions in order. Each gets the last settled state and the dispatched payload. */
  useActionStateEffect<
    A,
    E = never,
    Payload = void,
    Prev extends AsyncState<unknown, unknown> = AsyncState<A, E>,
  >(
    action: (prev: Prev, payload: Payload) => Program<A, E, D>,
    initial?: AsyncState<A, E>,
    options?: CallOptions<NoInfer<E>>,
  ): [state: AsyncState<A, E>, dispatch: Dispatch<Payload>, isPending: boolean, cancel: () => void];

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
    set: (next: Update<A> | Program<A, E, D>) => void,
    setAsEffect: (next: Update<A>) => D["setter"],
    state: AsyncState<A, E>,
  ];

  /** Like `useReducer`, but the reducer gives a program. Actions fold in order. */
  useEffectReducer<S, Action, E = never, R extends D["services"] = D["services"]>(
    reducer: (state: S, action: Action) => Program<S, E, D, R>,
    initial: S,
    onError?: OnError<E>,
  ): [state: S, dispatch: (action: Action) => void, isPending: boolean, error: E | null];

  /** Gives `run`, which runs any program with the provider's services, and the `runtime` prop. */
  useEffectRuntime<_R = never>(
    options?: Options<unknown>,
  ): {
    readonly run: <A = never, E = never>(
      program: Source<A, E, D>,
      options?: { readonly signal?: AbortSignal | undefined },
    ) => Promise<AsyncState<A, E>>;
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
