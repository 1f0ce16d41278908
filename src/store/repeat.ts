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

/** The pending calls that have a patch for any of a target's atoms. Each set has the oldest first. */
export const pendingAround = (cache: Cache, target: Target): Set<Edits>[] => {
  const { byTarget } = pendingIn(cache);
  const targets =
    typeof target === "function"
      ? [...byTarget.keys()].filter(
          (other) => other === target || (other as Definition).family === target,
        )
      : [target, (target as Definition).family];
  return targets.flatMap((other) => byTarget.get(other) ?? []);
};

/**
 * Hands edits that have ended to each load of their targets that is in flight, and to each earlier
 * call that is still pending there. That call's patch would otherwise cover them on a new value.
 */
export const repeatLater = (cache: Cache, edits: Edits, targets: Iterable<Target>): void => {
  const ended = [edits, ...(edits.overtakenBy ?? [])];
  const withEnded = (carried = new Set<Edits>()): Set<Edits> =>
    ended.reduce((set, each) => set.add(each), carried);
  for (const target of targets) {
    for (const entry of entriesOf(cache, target)) {
      const load = isQuery(entry) && loadInFlight(entry);
      if (load) load.missed = withEnded(load.missed);
    }
    for (const calls of pendingAround(cache, target)) {
      for (const call of calls) {
        if (call.madeAt > edits.madeAt) break;
        call.overtakenBy = withEnded(call.overtakenBy);
      }
    }
  }
};
