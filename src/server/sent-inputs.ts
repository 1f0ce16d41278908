// A sent value was made from the sender's inputs. It may show only if our inputs are the same, and
// it must follow them from then on. Its atom has never run here, so the graph may not know them
// all.
import type { Cache, Definition, Entry } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { writtenEntries } from "../graph/cells.js";
import type { Node } from "../graph/node.js";
import type { Target } from "../store/changes.js";
import { ANYTHING, followersIn, UNKEYED_LOADED, UNKEYED_PLAIN } from "../store/followers.js";
import { nameOf } from "../store/names.js";
import { differsFromInitial, isUnkeyedPlain, upstreamValuesOf } from "./entry-values.js";
import type { Sent } from "./payload.js";

/** The topic of an atom's name. The prefix keeps it apart from tags, which are topics too. */
const topicOf = (name: string | undefined): string => `\0${name}`;

/**
 * `takenItems` has the item that each entry shows. `fingerprintNamed` gives the fingerprint of our
 * own atom with that name.
 */
export const createSentInputs = (
  cache: Cache,
  takenItems: WeakMap<Entry, Sent>,
  fingerprintNamed: (name: string) => number | undefined,
) => {
  const followers = followersIn(cache);
  /**
   * A plain atom with no key has been set since the store was set up. Until then, what the app sets
   * is taken to be what it set on the server.
   */
  let isSetLate = cache.hasMounted && writtenEntries(cache).some(isUnkeyedPlain);
  const differs = (name: string, sent: unknown): boolean =>
    (fingerprintNamed(name) ?? sent) !== sent;

  const mayDiffer = (entry: QueryEntry, sent: Sent): boolean => {
    const { inputs, clock, fingerprints, unnamed, unnamedSet, fromStorage } = sent;
    if (!inputs) return false;
    const written = writtenEntries(cache);
    if (!clock) return isSetLate || !written.every(isUnkeyedPlain);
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
    return unnamedSet ? !isAnySet || isSetLate : isAnySet;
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

  /**
   * The atom with this name may have a new value. Outdates each sent value that was made from a
   * different one.
   */
  const compare = (name: string | undefined): void => {
    for (const entry of followers.of(topicOf(name)))
      if (differs(name as string, takenItems.get(entry)?.fingerprints.get(name as string)))
        entry.node?.outdate();
  };

  const onChange = (target: Target): void => {
    const changed = { atom: target as Definition };
    isSetLate ||= isUnkeyedPlain(changed);
    if (changed.atom.kind === "plain") compare(nameOf(changed));
    else for (const entry of followers.of(topicOf(nameOf(changed)))) entry.invalidate("invalidate");
  };

  return { mayDiffer, follow, compare, onChange };
};
