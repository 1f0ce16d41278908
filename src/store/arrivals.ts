// A value that arrives meets the patches and the repeatable edits that it may lack here, whether it
// is a load's, a list's next page, a server's or storage's. `update.ts` has the rule for other updates.
import type { Definition, Entry, EntryEvent, Family, Origin } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { perCache } from "../cache/per-cache.js";
import { nextMoment } from "../cache/time.js";
import type { Overlay, ValueEntry } from "../cache/value-entry.js";
import type { Success } from "../core/state.js";

/** The edits of one call, or one repeatable update. */
export interface Edits {
  /** Edits apply in the order of these moments. */
  readonly madeAt: number;
  /** Later edits that have ended while these were pending. They go wherever these do. */
  overtakenBy?: Set<Edits> | undefined;
  /** Whether a value that arrived at this moment may hold the edits already, and so count them twice. */
  mayBeIn(arrivedAt: number): boolean;
  /** Whether a new value for an entry can take the edits, with no such risk. */
  suits(entry: ValueEntry, value: unknown, arrivedAt: number): boolean;
  /** Applies the edits to the entry's new value. */
  reach(entry: ValueEntry): void;
  /** Takes pending edits off the screen, as their cache has ended. */
  abandon?(): void;
}

declare module "../cache/cache.js" {
  interface Origin {
    /** The edits that have ended while the value was on its way, or waited to be read. */
    missed?: Iterable<Edits> | undefined;
  }
}

/** The overlay of an entry that shows pending patches. */
export interface Patched extends Overlay {
  /** The newest value that the overlay is holding back. */
  readonly held: readonly [state: Success<unknown>, origin: Origin] | undefined;
  /**
   * The entry has taken a new value, or with `isPart` has added to the one that it had. Says whether
   * the overlay stays as it is. If not, it has left the entry.
   */
  outlasts(isPart: boolean): boolean;
}

/** The origin of a value that the app has set. It came from no server, and has had its edits. */
export const WRITTEN: Origin = {};

const hear = (event: EntryEvent, given: Entry, origin: Origin = {}): void => {
  const entry = given as ValueEntry;
  if ((event !== "accept" && event !== "extend") || origin === WRITTEN) return;
  if (!(entry.overlay as Patched | undefined)?.outlasts(event === "extend"))
    patchArrival(entry, origin);
};

export const pendingIn = /* @__PURE__ */ perCache(() => {
  /** For each atom or family, the pending calls that have a patch for it, oldest first. */
  const byTarget = new Map<Definition | Family | string | undefined, Set<Edits>>();
  const onEnd = (): void => {
    for (const calls of byTarget.values()) for (const call of calls) call.abandon?.();
  };
  return { byTarget, hear, onEnd };
});

/** The pending calls that have a patch for an atom, or for its whole family. */
export const pendingOn = ({ atom, cache }: Pick<Entry, "atom" | "cache">): Edits[] =>
  [atom, atom.family].flatMap((target) => [...(pendingIn(cache).byTarget.get(target) ?? [])]);

/** Puts the edits that suit it on the value that an entry has just taken, oldest first. */
const patchArrival = (entry: ValueEntry, origin: Origin): void => {
  const { arrivedAt = nextMoment(), missed = [] } = origin;
  const value = entry.cached?.value;
  const pending = pendingOn(entry);
  // A plain atom's value comes from another tab, where it has had the edits that have ended.
  const ended = pending.flatMap((call) => [...((isQuery(entry) && call.overtakenBy) || [])]);
  const all = [...missed, ...pending, ...ended];
  for (const edits of new Set(all.sort((a, b) => a.madeAt - b.madeAt)))
    if (edits.suits(entry, value, arrivedAt)) edits.reach(entry);
};
