import type { Cache, Entry, Target } from "../cache/cache.js";
import { writtenEntries } from "../graph/cells.js";
import { entriesOf } from "./changes.js";

/** What an update reaches: one atom, or the members of a family that are in use, cached or set. */
export const membersOf = (cache: Cache, target: Target): Entry[] => {
  const written = typeof target === "function" ? writtenEntries(cache) : [];
  return [
    ...new Set([
      ...entriesOf(cache, target),
      ...written.filter(({ atom }) => atom.family === target),
    ]),
  ];
};
