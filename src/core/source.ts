import type { Effect } from "effect/Effect";
import type { ErrorOf, Source, ValueOf } from "../types/program.js";
import type { Work } from "./runtime.js";
import { IDLE } from "./state.js";

/** A value, or a function that makes it from the one before. */
export type Update<A, Before = A> = A | ((current: Before) => A);

/**
 * Calls an updater, or passes a plain value through. A service class is both a function and a
 * program, and is told from an updater by its `pipe`. A service's accessor has a `pipe` too, but is
 * no class: calling it is right for a method, and gives the same program for any other member.
 */
export const resolve = <A, Before>(update: Update<A, Before>, current: Before): A =>
  typeof update === "function" && !("pipe" in update && update.prototype)
    ? (update as (current: Before) => A)(current)
    : (update as A);

export type WorkOf<P> = Work<ValueOf<P>, ErrorOf<P>>;

/** The public signatures infer a program whole, as `P`. The runtime refuses what is not one. */
export function asWork<P>(program: P): WorkOf<P> {
  // This is a function declaration, because minifiers then remove its calls.
  return program as WorkOf<P>;
}

/** A program whose value a signature has matched to `A`. Its error is inferred from the whole. */
export type Giving<A, P> = P & Effect<A, unknown, unknown>;

export const asWorkGiving = <A, P>(program: Giving<A, P>): Work<A, ErrorOf<P>> =>
  program as Effect<A, ErrorOf<P>, unknown>;

/** The program that a source stands for, or `IDLE` if it asks to skip the run. */
export const toWork = <P>(source: Source<P>): WorkOf<P> =>
  asWork<P>(resolve(source, undefined)) || IDLE;
