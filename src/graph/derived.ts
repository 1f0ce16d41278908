import { type Cache, type Definition, Entry, type EntryEvent } from "../cache/cache.js";
import { isQuery, unwrap } from "../cache/kinds.js";
import type { Edit } from "../cache/value-entry.js";
import { inDevelopment } from "../core/development.js";
import { defect } from "../core/runtime.js";
import { resolve } from "../core/source.js";
import { type AnyState, latestValue, withValue } from "../core/state.js";
import { markUndelivered } from "../core/undelivered.js";
import type { Atom, Get, Write } from "../types/atoms.js";
import { ComputedNode } from "./computation.js";
import { CYCLE, throwIfUnwinding } from "./pull.js";

class DerivedNode extends ComputedNode<DerivedEntry> {
  override hear(event: EntryEvent): void {
    super.hear(event);
    if (event !== "release") return;
    this.entry.setKept(false);
    // With nothing to undo the computation stays live, as it may yet give its value by `setSelf`.
    if (!this.computation?.finalizers.length) return;
    this.finalize();
    this.outdate();
  }

  protected override compute(): void {
    const { entry } = this;
    this.retireInputs();
    const { get } = this.beginComputation((pushed) => entry.publish(pushed));
    let value: unknown;
    try {
      value = entry.derive(get);
    } catch (error) {
      const thrown = (value = error === CYCLE.error ? CYCLE : defect(error));
      if (thrown !== entry.value) markUndelivered(thrown, entry.cache.env.report);
    }
    throwIfUnwinding();
    this.pruneInputs();
    entry.publish(value);
  }
}

const refuseToSet = (): never => {
  inDevelopment(() => {
    throw new Error(
      "effect-micro-hooks: a derived atom cannot be set. Set an atom that it reads, or give it a second function that does.",
    );
  });
  throw new Error("A derived atom cannot be set.");
};

type Values = Map<Entry, unknown>;

export class DerivedEntry extends Entry {
  constructor(
    atom: Definition,
    cache: Cache,
    readonly derive: (get: Get) => unknown,
    readonly writeThrough: Write<unknown> = refuseToSet,
  ) {
    super(atom, cache);
    (this.node = new DerivedNode(this)).outdate();
  }

  /**
   * Turns an edit of this derived atom into an edit for each atom that its `write` sets.
   *
   * The values that `write` would set now may hold another call's patch, which may be taken back.
   * So each edit runs `write` again as a rehearsal. The rehearsal reads the edit's argument for
   * that one atom, and the values from the first rehearsal for all others.
   */
  editsThrough(edit: Edit): [Entry, Edit][] {
    const { cache } = this;
    const atFirst: Values = new Map();

    /** Reads from `values` where it can, and writes only there. */
    const rehearse = (values: Values): Values => {
      const read = (entry: Entry): unknown => {
        if (entry instanceof DerivedEntry) return entry.derive(get);
        if (!atFirst.has(entry)) atFirst.set(entry, unwrap(entry.read()));
        const found = atFirst.get(entry);
        if (!values.has(entry)) return found;
        return isQuery(entry) ? withValue(found as AnyState, values.get(entry)) : values.get(entry);
      };
      const write = (entry: Entry, next: unknown): void => {
        if (entry instanceof DerivedEntry) {
          entry.writeThrough(get, (atom, value) => write(cache.entryOf(atom), value), next);
          return;
        }
        const found = read(entry);
        values.set(entry, resolve(next, isQuery(entry) ? latestValue(found as AnyState) : found));
      };
      const get = <A>(atom: Atom<A>): A => read(cache.entryOf(atom)) as A;
      get.setSelf = (): void => {};
      get.addFinalizer = (finalizer: () => void): void => finalizer();
      write(this, edit(read(this)));
      return values;
    };

    return [...rehearse(new Map()).keys()].map((entry) => [
      entry,
      (value) => rehearse(new Map([[entry, value]])).get(entry),
    ]);
  }
}
