import type { Effect } from "effect/Effect";

/** What an entry's hooks can run. */
export interface Dialect {
  /** The services that programs may need, scopes included. */
  readonly services: unknown;
  /** What a program must be besides an Effect: a Micro, or anything. */
  readonly brand: unknown;
  /** The program that `setAsEffect` gives. */
  readonly setter: unknown;
}

export type Program<A, E, D extends Dialect, R = D["services"]> = Effect<A, E, R> & D["brand"];

export type AnyProgram<D extends Dialect> = Program<unknown, unknown, D>;

// A function with several branches returns a union of programs, from which TypeScript would infer
// only one branch's types. So signatures infer the whole as `P`, and take its parts with these.
export type ValueOf<P> = P extends Effect<infer A, unknown, unknown> ? A : never;
export type ErrorOf<P> = P extends Effect<unknown, infer E, unknown> ? E : never;

/** Skips a run. The empty string is what `id && load(id)` gives. */
export type Skip = null | undefined | false | "";

/** `P` includes any `Skip`, which would otherwise spoil its inference. */
export type Source<P> = P | (() => P);
