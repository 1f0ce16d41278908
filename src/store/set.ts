import { batch } from "../cache/batch.js";
import type { Entry } from "../cache/cache.js";
import { holdsValue, isLoading, isQuery, unwrap } from "../cache/kinds.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { edited } from "../cache/value-entry.js";
import { resolve } from "../core/source.js";
import { succeeded } from "../core/state.js";
import type { DerivedEntry } from "../graph/derived.js";
import type { Atom } from "../types/atoms.js";
import { WRITTEN } from "./arrivals.js";
import { noteChange } from "./changes.js";
import { ANY_PLAIN, followersIn } from "./followers.js";

/**
 * Stops an entry's load, because the entry is getting a value without one. Says whether the entry
 * may have inputs that the graph does not know.
 *
 * A run that has ended is left open, because its scope may hold the subscription that feeds the
 * atom.
 */
const supersedeRun = (entry: QueryEntry): boolean => {
  if (!entry.isRunning && !isLoading(entry.state)) return false;
  entry.run?.stop();
  return !!entry.node?.followWithoutRun?.();
};

export const set = (entry: Entry, next: unknown): void =>
  batch(() => {
    const { cache } = entry;
    if (!holdsValue(entry)) {
      const get = <A>(atom: Atom<A>): A => unwrap(cache.entryOf(atom).read());
      const { writeThrough } = entry as DerivedEntry;
      return writeThrough(get, (atom, value) => set(cache.entryOf(atom), value), next);
    }
    entry.beforeWrite?.();
    entry.read();
    const value = edited(entry, (current) => resolve(next, current), typeof next !== "function");
    if (isQuery(entry)) {
      if (supersedeRun(entry)) followersIn(cache).follow(entry, [ANY_PLAIN]);
      entry.accept(succeeded(value), WRITTEN);
      entry.releaseIfUnused();
    } else entry.amend(value);
    noteChange(cache, entry.atom);
  });
