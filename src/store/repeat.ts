// A repeatable edit costs no load. Once it has ended, it goes along with whatever may yet bring a
// value that lacks it.
import type { Cache, Definition } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { type Edits, pendingIn } from "./arrivals.js";
import { entriesOf, type Target } from "./changes.js";
import { loadInFlight } from "./loads.js";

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
  const carriers = new Set<Pick<Edits, "missed"> | undefined>();
  for (const target of targets) {
    for (const entry of entriesOf(cache, target))
      if (isQuery(entry)) carriers.add(loadInFlight(entry));
    for (const other of overlapping(cache, target)) {
      for (const call of byTarget.get(other) ?? []) {
        if (call.madeAt > edits.madeAt) break;
        carriers.add(call);
      }
    }
  }
  for (const carrier of carriers)
    if (carrier)
      for (const each of [edits, ...(edits.missed ?? [])]) (carrier.missed ??= []).push(each);
};
