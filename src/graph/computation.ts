import type { Entry } from "../cache/cache.js";
import { unwrap } from "../cache/kinds.js";
import type { Atom, Get } from "../types/atoms.js";
import { Node } from "./node.js";

/** One call of an atom's function. */
export interface Computation {
  readonly get: Get;
  /**
   * Whether the computation may still change the entry. It may until `finalize`, or until the next
   * computation begins.
   */
  readonly isLive: () => boolean;
  readonly finalizers: (() => void)[];
}

/** The node of an atom whose function has a `get`. */
export class ComputedNode<Of extends Entry> extends Node<Of> {
  /** The live computation. */
  protected computation: Computation | undefined;

  /** Ends the live computation, and runs its finalizers, last first. One that throws stops no other. */
  finalize(): void {
    const finalizers = this.computation?.finalizers ?? [];
    this.computation = undefined;
    for (const finalizer of finalizers.reverse()) {
      try {
        finalizer();
      } catch (error) {
        this.entry.cache.env.report(error);
      }
    }
  }

  /** Begins a computation in place of the last. */
  protected beginComputation(setSelf: (value: unknown) => void): Computation {
    this.finalize();
    const finalizers: (() => void)[] = [];
    const isLive = (): boolean => this.computation === computation;

    const get = <A>(atom: Atom<A>): A => {
      const input = this.entry.cache.entryOf(atom);
      if (!isLive()) return unwrap(input.read());
      this.refuseCycle(input);
      return unwrap(this.follow(input));
    };
    get.setSelf = (value: unknown): void => {
      if (isLive() && !this.isUpdating) setSelf(value);
    };
    get.addFinalizer = (finalizer: () => void): void => {
      if (isLive()) finalizers.push(finalizer);
      else finalizer();
      // The read may be for a render that never commits.
      this.entry.releaseIfUnused();
    };
    const computation = (this.computation = { get, isLive, finalizers });
    return computation;
  }
}
