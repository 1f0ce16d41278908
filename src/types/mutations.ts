import type { Concurrency } from "../core/calls.js";
import type { Failure, Pending } from "../core/state.js";
import type { UpdateAtoms } from "./atoms.js";
import type { Dialect, ErrorOf, Program, Runnable, ValueOf } from "./program.js";
import type { RegisteredTag } from "./register.js";

declare const calls: unique symbol;

/** What a write does to the cache, for a function that takes `Args`. */
export interface WriteOptions<Args extends unknown[]> {
  /** Patches atoms at once. Success keeps the patches. An updater may run again, so keep it pure. */
  readonly optimistic?: ((update: UpdateAtoms, ...args: Args) => void) | undefined;
  /** The tags to invalidate when a call ends, however it ends. */
  readonly invalidates?:
    | readonly RegisteredTag[]
    | ((...args: Args) => readonly RegisteredTag[])
    | undefined;
  /** What a call does while another is under way. */
  readonly concurrency?: Concurrency | undefined;
}

/** The options of `mutation`. */
export interface MutationDefinitionOptions<Args extends unknown[], E = unknown>
  extends WriteOptions<Args> {
  /** Beneath an `OfflineBoundary`: whether a call that has failed so should wait and be tried again. */
  readonly retryWhile?: ((error: E) => boolean) | undefined;
}

/** A named write, whose calls belong to the store. Run it with `useAtomMutation`. */
export interface Mutation<in Args extends unknown[], out A = unknown, out E = unknown> {
  readonly name: string;
  readonly [calls]: (...args: Args) => readonly [A, E];
}

/** A call that is pending, or that has failed. */
export interface MutationCall<Args extends unknown[], E = unknown> {
  readonly args: Args;
  readonly state: Pending<never> | Failure<never, E>;
  /** Sends a call that has failed again, after those that are pending. */
  readonly retry: () => void;
  /** Takes the call off the list. One that is pending is interrupted, and loses its patches. */
  readonly discard: () => void;
}

export type MutationConstructor<D extends Dialect> = <
  A = never,
  E = never,
  Args extends unknown[] = [],
  P extends Runnable<P, D> = Program<A, E, D>,
>(
  name: string,
  callback: (...args: Args) => P,
  options?: NoInfer<MutationDefinitionOptions<Args, ErrorOf<P>>>,
) => Mutation<Args, ValueOf<P>, ErrorOf<P>>;
