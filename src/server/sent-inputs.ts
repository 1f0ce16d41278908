// A sent value was made from the sender's inputs. It may show only if our inputs are the same, and
// it must follow them from then on. Its atom has never run here, so the graph may not know them
// all.
//
// Only effect atoms have inputs, so they bring this code, and an app with only queries has none of it.
// An app with no server data must not get the rest of hydration by it, so that comes in `SentSoFar`.
import type { Cache, Definition, Entry } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { writtenEntries } from "../graph/cells.js";
import type { Node } from "../graph/node.js";
import type { Target } from "../store/changes.js";
import { ANYTHING, followersIn, UNKEYED_LOADED, UNKEYED_PLAIN } from "../store/followers.js";
import { differsFromInitial, isUnkeyedPlain, upstreamValuesOf } from "./entry-values.js";
import type { Sent } from "./payload.js";

/** The topic of an atom's name. The prefix keeps it apart from tags, which are topics too. */
const topicOf = (name: string | undefined): string => `\0${name}`;

/** What a cache knows of the values that it has been sent. */
export interface SentSoFar {
  /** The item that each entry shows. */
  readonly takenItems: WeakMap<Entry, Sent>;
  readonly nameOf: (entry: Pick<Entry, "atom">) => string | undefined;
  /**
   * The fingerprint that our own atom of this name has, or will have once its item is read. To find
   * out, it may give the atom that item.
   */
  readonly fingerprintNamed: (name: string) => number | undefined;
  /**
   * A plain atom with no key has been set since the store was set up. Until then, what the app sets
   * is taken to be what it set on the server.
   */
  isSetLate: boolean;
}

export interface SentInputs {
  /** Whether an item may have been made from other inputs than an entry has. */
  mayDiffer(entry: QueryEntry, sent: Sent): boolean;
  /** Has an entry that is taking an item load again when one of that item's inputs changes. */
  follow(entry: QueryEntry, sent: Sent): void;
  /** The atom with this name may have a new value. Outdates each sent value that was made from another. */
  compare(name: string | undefined): void;
  onChange(target: Target): void;
}

declare module "../cache/cache.js" {
  interface Definition {
    /** Only an atom that may have inputs has this. A cache needs one result for all its atoms. */
    readonly watchInputs?: (cache: Cache, soFar: SentSoFar) => SentInputs;
  }
}

const watchInputs = (cache: Cache, soFar: SentSoFar): SentInputs => {
  const { takenItems, nameOf, fingerprintNamed } = soFar;
  const followers = followersIn(cache);
  const differs = (name: string, sent: unknown): boolean =>
    (fingerprintNamed(name) ?? sent) !== sent;

  const mayDiffer = (entry: QueryEntry, sent: Sent): boolean => {
    const { inputs, clock, fingerprints, unnamed, unnamedSet, fromStorage } = sent;
    if (!inputs) return false;
    const written = writtenEntries(cache);
    if (!clock) return soFar.isSetLate || !written.every(isUnkeyedPlain);
    for (const [name, hash] of fingerprints) if (differs(name, hash)) return true;
    if (!unnamed) return false;

    // Plain atoms with no key have no fingerprint. If the sender set none of them, it is enough
    // that none is set here.
    if (!entry.run) entry.node?.followWithoutRun?.();
    const known = upstreamValuesOf(entry).filter(isUnkeyedPlain);
    const isAnySet =
      known.length < unnamed
        ? fromStorage || written.some(isUnkeyedPlain)
        : known.some(differsFromInitial);
    return unnamedSet ? !isAnySet || soFar.isSetLate : isAnySet;
  };

  const follow = (entry: QueryEntry, sent: Sent): void => {
    const { inputs = 0, clock, sourceCount = 0, fingerprints, tags = [], unnamed } = sent;
    entry.node?.followWithoutRun?.(inputs > 0);
    const topics = [];
    if (!clock) {
      if (((entry.node as Node | undefined)?.inputs.size ?? 0) < inputs) topics.push(ANYTHING);
    } else if (upstreamValuesOf(entry).length < sourceCount) {
      topics.push(...[...fingerprints.keys()].map(topicOf), ...tags, UNKEYED_LOADED);
      if (unnamed) topics.push(UNKEYED_PLAIN);
    }
    followers.follow(entry, topics);
  };

  const compare = (name: string | undefined): void => {
    for (const entry of followers.of(topicOf(name)))
      if (differs(name as string, takenItems.get(entry)?.fingerprints.get(name as string)))
        entry.node?.outdate();
  };

  const onChange = (target: Target): void => {
    const changed = { atom: target as Definition };
    if (changed.atom.kind === "plain") compare(nameOf(changed));
    else for (const entry of followers.of(topicOf(nameOf(changed)))) entry.invalidate("invalidate");
  };

  return { mayDiffer, follow, compare, onChange };
};

/** Makes the atoms of a constructor that has a `get` fit to be sent a value. */
export const withSentInputs =
  <Args extends unknown[], Made extends object>(define: (...args: Args) => Made) =>
  (...args: Args): Made =>
    Object.assign(define(...args), { watchInputs });
