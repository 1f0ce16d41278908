import type { AnyState } from "./state.js";

/** A symbol, so that no atom's own data can be mistaken for a defect. */
export const DEFECT: unique symbol = Symbol();

/** Something thrown. It is kept apart from `failure` so that it is never shown as `E`. */
export interface Defect {
  readonly _tag: typeof DEFECT;
  readonly error: unknown;
}

/** How a program ended. An interruption is `idle`. */
export type Outcome = AnyState | Defect;

export const defect = (error: unknown): Defect => ({ _tag: DEFECT, error });

/** Takes an error that has nowhere else to go. It never throws. */
export type Report = (error: unknown) => void;

/** What a provider has built. Only runtimes look inside. */
export interface Services {
  /** Adds the services to a `Context`. */
  readonly extend?: <Context>(context: Context) => Context;
  /** Runs the programs that Micro cannot. */
  readonly adapter?: Runtime;
  /** Gives a full Effect the provider's settings, and the services that `extend` adds. */
  readonly provide?: (program: unknown, extend: Services["extend"]) => unknown;
}

/**
 * Starts a program in a new scope and calls `onExit` once, possibly before it returns.
 *
 * The function it returns interrupts the program, closes the scope, and resolves to the program's
 * own exit value once the finalizers have ended. Call it once, and never from inside the program.
 */
export type Runtime = (
  program: unknown,
  services: Services,
  report: Report,
  onExit: (outcome: Outcome) => void,
) => (() => Promise<unknown> | undefined) | undefined;

/** Makes a program of asynchronous work, which gives a success, a failure or a defect. */
export type FromAsync = (work: (signal: AbortSignal) => Promise<Outcome>) => unknown;
