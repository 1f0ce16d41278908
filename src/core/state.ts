/** Nothing has run, or the run was skipped or interrupted. */
export interface Idle {
  readonly _tag: "idle";
}

/** A run is under way. `previous` is the last successful value, if there is one. */
export interface Pending<A> {
  readonly _tag: "pending";
  readonly previous?: A;
}

/** The run gave a value. `refreshing` marks a new run for the same deps. */
export interface Success<A> {
  readonly _tag: "success";
  readonly value: A;
  readonly refreshing?: true;
}

/** The run failed with a typed error. `previous` is the last successful value, if there is one. */
export interface Failure<A, E> {
  readonly _tag: "failure";
  readonly error: E;
  readonly previous?: A;
}

/** Where a program stands, as plain immutable data. */
export type AsyncState<A, E = never> = Idle | Pending<A> | Success<A> | Failure<A, E>;

export type AnyState = AsyncState<unknown, unknown>;

export const IDLE: Idle = { _tag: "idle" };
export const PENDING: Pending<never> = { _tag: "pending" };

/** Makes the `idle` state. */
export const idle = <A = never, E = never>(): AsyncState<A, E> => IDLE;

/** Makes the `pending` state. */
export const pending = <A = never, E = never>(): AsyncState<A, E> => PENDING;

/** Makes a `success` state. */
export const success = <A, E = never>(value: A): AsyncState<A, E> => succeeded(value);

/** The same for use inside, where it matters that the state is a success. */
export const succeeded = <A>(value: A): Success<A> => ({ _tag: "success", value });

/** Makes a `failure` state. */
export const failure = <A = never, E = unknown>(error: E): AsyncState<A, E> => ({
  _tag: "failure",
  error,
});

/** Narrows a state to `idle`. */
export const isIdle = <A, E>(state: AsyncState<A, E>): state is Idle => state._tag === "idle";

/** Narrows a state to `pending`. */
export const isPending = <A, E>(state: AsyncState<A, E>): state is Pending<A> =>
  state._tag === "pending";

/** Narrows a state to `success`. */
export const isSuccess = <A, E>(state: AsyncState<A, E>): state is Success<A> =>
  state._tag === "success";

/** Narrows a state to `failure`. */
export const isFailure = <A, E>(state: AsyncState<A, E>): state is Failure<A, E> =>
  state._tag === "failure";

/** The newest value that a state has: its `value`, or else its `previous`, or else `undefined`. */
export const latestValue = <A, E>(state: AsyncState<A, E>): A | undefined =>
  state._tag === "success" ? state.value : (state as Pending<A>).previous;

/** A state with another `value` or `previous`, if it has one. It is the same object where it can be. */
export const withValue = <State extends object>(state: State, value: unknown): State => {
  if ("value" in state) return Object.is(state.value, value) ? state : { ...state, value };
  return "previous" in state ? { ...state, previous: value } : state;
};

export const withPrevious = <A, State extends { readonly _tag: unknown }>(
  state: State,
  last: Success<A> | undefined,
): State =>
  last && (state._tag === "pending" || state._tag === "failure")
    ? { ...state, previous: last.value }
    : state;

/** What `state` becomes while the same program runs again. */
export const reloading = <A, E>(state: AsyncState<A, E>): AsyncState<A, E> =>
  state._tag !== "success" ? PENDING : state.refreshing ? state : { ...state, refreshing: true };
