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

/** The options of `mutation`. `A` is the reply, and `E` the error. */
export interface MutationDefinitionOptions<Args extends unknown[], E = unknown, A = unknown>
  extends WriteOptions<Args> {
  /** Puts the reply in the cache as the call succeeds, over the call's own patches. */
  readonly confirmed?: ((update: UpdateAtoms, reply: A, ...args: Args) => void) | undefined;
  /**
   * Says that each updater of `optimistic` and `confirmed` gives the same result on a value that
   * already holds the write. The call then holds no value back, and its edits cause no load.
   */
  readonly repeatable?: boolean | undefined;
  /** Calls that have one scope take turns, whichever mutation has made them. */
  readonly scope?: string | ((...args: Args) => string) | undefined;
  /** Keeps the hook's state and `run` pending until the loads that `invalidates` causes have ended. */
  readonly awaitRefresh?: boolean | undefined;
  /** Beneath an `OfflineBoundary`: turns the arguments into plain data that can be stored. */
  readonly encodeArgs?: ((...args: Args) => unknown) | undefined;
  /** Turns what `encodeArgs` gave back into the arguments. */
  readonly decodeArgs?: ((encoded: unknown) => Readonly<Args>) | undefined;
  /** Beneath an `OfflineBoundary`: whether a call that has failed so should wait and be tried again. */
  readonly retryWhile?: ((error: E, byDefault: boolean) => boolean) | undefined;
}

/** A named write, whose calls belong to the store. Run it with `useAtomMutation`. */
export interface Mutation<in Args extends unknown[], out A = unknown, out E = unknown> {
  readonly name: string;
  readonly [calls]: (...args: Args) => readonly [A, E];
}

/** A call that is pending, or that has failed. */
export interface MutationCall<Args extends unknown[], E = unknown> {
  /** It stays the same while the call is listed, through `retry` too, so it suits a `key`. */
  readonly id: string;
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
  options?: NoInfer<MutationDefinitionOptions<Args, ErrorOf<P>, ValueOf<P>>>,
) => Mutation<Args, ValueOf<P>, ErrorOf<P>>;
