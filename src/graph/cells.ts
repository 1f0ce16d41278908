// What has been written to plain atoms. It belongs to an identity, so it can outlast a cache.
import type { Cache, Definition } from "../cache/cache.js";
import type { ValueEntry } from "../cache/value-entry.js";
import type { Success } from "../core/state.js";

/** One plain atom's value. Each cache of the same identity has an entry that follows it. */
export interface Cell {
  state: Success<unknown>;
  /** One listener for each active entry that follows the cell. */
  readonly listeners: Set<() => void>;
  entryCount: number;
}

interface Cells {
  readonly byAtom: WeakMap<Definition, Cell>;
  /** A family holds its members weakly, and a written value must last as long as its store. */
  readonly written: Set<Definition>;
}

/** What holds the cells: an identity, the cache's owner for `acrossUsers` atoms, or a snapshot. */
type Keeper = { cells?: Cells };

export const cellsIn = (cache: Cache, acrossUsers?: boolean): Cells => {
  const keeper = cache.isSnapshot ? cache : acrossUsers ? cache.owner : cache.env.identity;
  return ((keeper as Keeper).cells ??= { byAtom: new WeakMap(), written: new Set() });
};

/** The entries, in this cache, of the plain atoms that have been set. */
export const writtenEntries = (cache: Cache): ValueEntry[] =>
  ([cache.env.identity, cache.owner] as Keeper[])
    .flatMap(({ cells }) => [...(cells?.written ?? [])])
    .map((atom) => cache.entryOf(atom) as ValueEntry);
