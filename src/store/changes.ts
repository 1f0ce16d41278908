// Finds the entries that an atom, a family or a tag stands for, and invalidates or refreshes them.
import { batch } from "../cache/batch.js";
import type { Cache, Definition, Entry, Family } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { perCache } from "../cache/per-cache.js";
import type { Edit } from "../cache/value-entry.js";
import type { Atom } from "../types/atoms.js";
import type { Edits } from "./arrivals.js";
import { loadAgain } from "./loads.js";
import { setMembership } from "./sets.js";

/** What the app can write, refresh or invalidate: an atom, a family or a tag. */
export type Target = Definition | Family | string;

export type Updater = (value: never, ...args: never) => unknown;

/** One updater, and the atom or the family that it is for. */
export interface Patch {
  readonly target: Target;
  readonly updater: Updater;
  readonly call: Edits;
}

declare module "../cache/cache.js" {
  interface Extension {
    /**
     * The app has written, refreshed or invalidated `target`, and listeners have yet to hear.
     *
     * `kept` is given for the patch of a call that has succeeded, and for a repeatable update. Whoever
     * has a value that no entry has taken yet must put `kept.call` in that value's `missed`.
     */
    onChange?(target: Target, kept?: Patch): void;
  }
}

/** A cache's kept entries, by each of their tags and by their family. */
const indexIn = /* @__PURE__ */ perCache((cache) => {
  const index = new Map<Target | undefined, Set<Entry>>();
  const hear = (event: string, entry: Entry): void => {
    if (event !== "keep" && event !== "drop") return;
    // `flat` reads one tag as it would a list of one.
    const { family, tags } = entry.atom;
    for (const group of [family, tags].flat()) setMembership(index, group, entry, event === "keep");
  };
  for (const entry of cache.kept) hear("keep", entry);
  return { index, hear };
});

/** The public types hide an atom's definition. */
export function asTarget(target: Atom<unknown> | Family | string): Target {
  return target as Target;
}

/** The entry of an atom, or those of a family or a tag that are in use, cached or set. */
export const entriesOf = (cache: Cache, target: Target): Entry[] => {
  (target as Family | undefined)?.gather?.(cache);
  return typeof target === "function" || typeof target === "string"
    ? [...(indexIn(cache).index.get(target) ?? [])]
    : [cache.entryOf(target)];
};

/** An updater for a family also gets each member's arguments. */
export const editFor =
  (target: Target, updater: Updater, { atom }: Pick<Entry, "atom">): Edit =>
  (value) =>
    updater(value as never, ...((target === atom.family ? atom.familyArgs : []) as never));

/**
 * Tells the extensions of a change. Call it inside the batch that makes the change, before any run
 * that the change starts.
 */
export const noteChange = (cache: Cache, target: Target, kept?: Patch): void => {
  if ((target as Definition).kind !== "plain") cache.owner.hasChanged = true;
  for (const extension of cache.extensions) extension.onChange?.(target, kept);
};

export const invalidate = (cache: Cache, target: Target, visit = loadAgain): void =>
  batch(() => {
    noteChange(cache, target);
    for (const entry of entriesOf(cache, target)) if (isQuery(entry)) visit(entry);
  });

export const refresh = (entry: Entry): void =>
  batch(() => {
    entry.read();
    noteChange(entry.cache, entry.atom);
    // A retry would only meet the same failure in its inputs again.
    for (const input of entry.node?.upstream() ?? [])
      if (isQuery(input) && "error" in input.state && input.isActive) input.load("refresh");
    if (isQuery(entry)) entry.invalidate("refresh");
    else if (entry.atom.kind === "derived") entry.node?.outdate();
  });
