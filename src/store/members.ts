// What the app can do to a query's members all together.
import { batch } from "../cache/batch.js";
import type { Cache, Entry, Family } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { entriesOf, noteChange, refresh, type Target } from "./changes.js";

declare module "../cache/cache.js" {
  interface Extension {
    /** The app asks for a family's values. Whoever has one that no entry has taken must read its entry. */
    onLookUp?(family: Family): void;
  }
}

type Member = [value: unknown, ...args: unknown[]];

const argsOf = ({ atom }: Entry): readonly unknown[] => atom.familyArgs ?? [];

/** Each member's value as its readers see it, with its arguments. */
export const valuesOf = (cache: Cache, family: Family): Member[] => {
  for (const extension of cache.extensions) extension.onLookUp?.(family);
  return entriesOf(cache, family)
    .filter(isQuery)
    .flatMap((entry): Member[] => {
      entry.read();
      const { cached, overlay } = entry;
      return cached ? [[overlay ? overlay.shown : cached.value, ...argsOf(entry)]] : [];
    });
};

/** Refreshes an atom, or the members of a family whose arguments match. If `matches` throws, none is. */
export const refreshMatching = (
  cache: Cache,
  target: Target,
  matches?: (...args: never) => unknown,
): void =>
  batch(() => {
    // `atoms.forEach(store.refresh)` passes an index.
    const entries = entriesOf(cache, target).filter(
      (entry) => typeof matches !== "function" || matches(...(argsOf(entry) as never)),
    );
    // A value that is on its way from a server may be for a member that matches, and has no entry yet.
    if (typeof target === "function") noteChange(cache, target);
    for (const entry of entries) refresh(entry);
  });
