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

/** Skips a run. */
export type Skip = null | undefined | false;

export type Source<A, E, D extends Dialect, R = D["services"]> =
  Program<A, E, D, R> | Skip | (() => Program<A, E, D, R> | Skip);
