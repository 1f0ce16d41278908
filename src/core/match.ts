import type { AsyncState } from "./state.js";

type TagOf<E> = E extends { readonly _tag: infer Tag extends string } ? Tag : never;
type Untagged<E> = Exclude<E, { readonly _tag: string }>;
type Result<Handler> = Handler extends (...args: never[]) => infer Out ? Out : never;
type Results<Handlers> = { [Tag in keyof Handlers]-?: Result<Handlers[Tag]> }[keyof Handlers];

type TagHandlers<E, A> = {
  readonly [Tag in TagOf<E>]: (
    error: Extract<E, { readonly _tag: Tag }>,
    previous: A | undefined,
  ) => unknown;
};

/** A handler for every tag, or for some of them with `_` for the rest. */
type ByTag<E, A> =
  | (Partial<TagHandlers<E, A>> & { readonly _: (error: E, previous: A | undefined) => unknown })
  | ([Untagged<E>] extends [never] ? TagHandlers<E, A> : never);

interface Cases<A, OnIdle, OnPending, OnSuccess> {
  readonly idle?: () => OnIdle;
  readonly pending: (previous: A | undefined) => OnPending;
  readonly success: (value: A) => OnSuccess;
}

type Handler = (...args: unknown[]) => unknown;

/**
 * Picks the case for a state. `idle` defaults to `pending`. `failure` is a function of the error,
 * or an object of handlers by the error's `_tag`, with `_` for the rest.
 */
export function match<A, E, OnPending, OnSuccess, OnFailure, OnIdle = never>(
  state: AsyncState<A, E>,
  cases: Cases<A, OnIdle, OnPending, OnSuccess> & {
    readonly failure: (error: E, previous: A | undefined) => OnFailure;
  },
): OnIdle | OnPending | OnSuccess | OnFailure;
export function match<A, E, OnPending, OnSuccess, Handlers extends ByTag<E, A>, OnIdle = never>(
  state: AsyncState<A, E>,
  cases: Cases<A, OnIdle, OnPending, OnSuccess> & {
    readonly failure: Handlers & Record<Exclude<keyof Handlers, TagOf<E> | "_">, never>;
  },
): OnIdle | OnPending | OnSuccess | Results<Handlers>;
export function match(
  state: AsyncState<unknown, unknown>,
  cases: Cases<unknown, unknown, unknown, unknown> & { readonly failure: unknown },
): unknown {
  if (state._tag === "idle") return cases.idle ? cases.idle() : cases.pending(undefined);
  if (state._tag === "pending") return cases.pending(state.previous);
  if (state._tag === "success") return cases.success(state.value);

  const handlers = cases.failure as Handler | Record<string, Handler | undefined>;
  if (typeof handlers === "function") return handlers(state.error, state.previous);
  const tag = (state.error as { _tag?: string } | undefined)?._tag as string;
  // Own keys only: a tag may come from a server, and "constructor" must not find Object's.
  const handler = (Object.hasOwn(handlers, tag) && handlers[tag]) || handlers._;
  if (handler) return handler(state.error, state.previous);
  throw new Error(`match: no handler for the tag ${tag}. Add one, or "_".`, { cause: state.error });
}
