import type { Effect } from "effect/Effect";
import type { AsyncState, Idle } from "./state.js";

/** A symbol, so that no atom's own data can be mistaken for a defect. */
export const DEFECT: unique symbol = Symbol();

/** Something thrown. It is kept apart from `failure` so that it is never shown as `E`. */
export interface Defect {
  readonly _tag: typeof DEFECT;
  readonly error: unknown;
}

/** How a program ended. An interruption is `idle`. */
export type Outcome<A = unknown, E = unknown> = AsyncState<A, E> | Defect;

export const defect = (error: unknown): Defect => ({ _tag: DEFECT, error });

export const isDefect = (value: unknown): value is Defect => (value as Defect)?._tag === DEFECT;

/** A program of any kind, or `IDLE` to skip the run. */
export type Work<A, E> = Effect<A, E, unknown> | Idle;

/** Takes an error that has nowhere else to go, and the key of its atom if it has one. It never throws. */
export type Report = (error: unknown, key?: unknown) => void;

/** What a provider has built. Only runtimes look inside. */
export interface Services {
  /** Adds the services to a `Context`. */
  readonly extend?: <Context>(context: Context) => Context;
  readonly adapt?: Adapter;
  /** Gives a full Effect the provider's settings, and the services that `extend` adds. */
  readonly provide?: (program: unknown, extend: Services["extend"]) => unknown;
}

/**
 * Interrupts a program and closes its scope. If that takes time, it gives a promise of the
 * program's own exit value. Call it once, and never from inside the program.
 */
export type Close = () => Promise<unknown> | undefined;

/** Starts a program in a new scope and calls `onExit` once, possibly before it returns. */
export type Runtime = (
  program: unknown,
  services: Services,
  report: Report,
  onExit: (outcome: Outcome) => void,
) => Close | undefined;

/** Runs a program that Micro cannot. It may yield Micros, so it closes their scope after its own. */
export type Adapter = (
  ...args: [...Parameters<Runtime>, microScope: { release(exit: never): ReturnType<Close> }]
) => Close;

/** Makes a program of work that gives a success, a failure or a defect. `Brand` marks a Micro. */
export type FromAsync<Brand = unknown> = <A, E>(
  work: (signal: AbortSignal) => Promise<Outcome<A, E>>,
) => Effect<A, E> & Brand;
