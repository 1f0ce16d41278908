// Once a repeatable edit has ended, it goes along with whatever may yet bring a value that lacks it.
// That is why it restarts no load.
import type { Cache, Definition } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { type Edits, pendingIn } from "./arrivals.js";
import { entriesOf, type Target } from "./changes.js";
import { loadInFlight } from "./loads.js";

declare module "../cache/query-entry.js" {
  interface Load {
    missed?: Set<Edits> | undefined;
  }
}

/** The targets of pending patches that share an atom with `target`. */
const overlapping = (cache: Cache, target: Target): (Target | undefined)[] =>
  typeof target === "function"
    ? [...pendingIn(cache).byTarget.keys()].filter(
        (other) => other === target || (other as Definition).family === target,
      )
    : [target, (target as Definition).family];

/**
 * Hands edits that have ended to each load of their targets that is in flight, and to each earlier
 * call that is still pending there. That call's patch would otherwise cover them on a new value.
 */
export const repeatLater = (cache: Cache, edits: Edits, targets: Iterable<Target>): void => {
  const { byTarget } = pendingIn(cache);
  const ended = [edits, ...(edits.overtakenBy ?? [])];
  const withEnded = (carried = new Set<Edits>()): Set<Edits> =>
    ended.reduce((set, each) => set.add(each), carried);
  for (const target of targets) {
    for (const entry of entriesOf(cache, target)) {
      const load = isQuery(entry) && loadInFlight(entry);
      if (load) load.missed = withEnded(load.missed);
    }
    for (const other of overlapping(cache, target)) {
      for (const call of byTarget.get(other) ?? []) {
        if (call.madeAt > edits.madeAt) break;
        call.overtakenBy = withEnded(call.overtakenBy);
      }
    }
  }
};
