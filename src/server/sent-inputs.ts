// A sent value was made from the sender's inputs. It may show only if ours are the same, and must
// follow them from then on, although its atom has never run here and so may not know them all.
import type { Cache, Definition, Entry, EntryEvent, Target } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { writtenEntries } from "../graph/cells.js";
import type { Node } from "../graph/node.js";
import { ANYTHING, followersIn, UNKEYED_LOADED, UNKEYED_PLAIN } from "../store/followers.js";
import { nameOf } from "../store/unread.js";
import type { Sent } from "./payload.js";
import { isSet, isUnkeyedPlain, sourcesOf } from "./sources.js";

/** Apart from the tags, which are topics too. */
const topicOf = (name: string | undefined): string => `\0${name}`;

export class SentInputs {
  readonly #cache: Cache;
  readonly #held: WeakMap<Entry, Sent>;
  readonly #fingerprintOf: (name: string) => number | undefined;
  /**
   * A plain atom with no key has been set since the store was set up. Until then, what the app sets
   * is taken to be what it set on the server.
   */
  #isSetLate: boolean;

  constructor(
    cache: Cache,
    held: WeakMap<Entry, Sent>,
    fingerprintOf: (name: string) => number | undefined,
  ) {
    this.#cache = cache;
    this.#held = held;
    this.#fingerprintOf = fingerprintOf;
    this.#isSetLate = cache.hasMounted && writtenEntries(cache).some(isUnkeyedPlain);
  }

  mayDiffer(
    entry: QueryEntry,
    { inputs, clock, fingerprints, unnamed, unnamedSet, fromStorage }: Sent,
  ): boolean {
    if (!inputs) return false;
    const written = writtenEntries(this.#cache);
    if (!clock) return this.#isSetLate || !written.every(isUnkeyedPlain);
    for (const [name, sent] of fingerprints)
      if ((this.#fingerprintOf(name) ?? sent) !== sent) return true;
    if (!unnamed) return false;

    // These have no fingerprint. If the sender set none, it is enough that none is set here.
    if (!entry.run) entry.node?.followWithoutRun?.();
    const known = sourcesOf(entry).filter(isUnkeyedPlain);
    const isAnySet =
      known.length < unnamed ? !!fromStorage || written.some(isUnkeyedPlain) : known.some(isSet);
    return unnamedSet ? !isAnySet || this.#isSetLate : isAnySet;
  }

  follow(entry: QueryEntry, sent: Sent): void {
    const { inputs = 0, clock, sourceCount = 0, fingerprints, tags = [], unnamed } = sent;
    entry.node?.followWithoutRun?.(inputs > 0);
    const isKnown = clock
      ? sourcesOf(entry).length >= sourceCount
      : ((entry.node as Node | undefined)?.inputs.size ?? 0) >= inputs;
    const topics = clock
      ? [
          ...[...fingerprints.keys()].map(topicOf),
          ...tags,
          UNKEYED_LOADED,
          unnamed && UNKEYED_PLAIN,
        ]
      : [ANYTHING];
    followersIn(this.#cache).follow(entry, isKnown ? [] : (topics.filter(Boolean) as string[]));
  }

  /** A source may have a new value. Those that were made from another have a changed input. */
  compare(name: string | undefined): void {
    for (const entry of followersIn(this.#cache).of(topicOf(name))) {
      const now = this.#fingerprintOf(name as string);
      const sent = this.#held.get(entry)?.fingerprints.get(name as string);
      if (now !== undefined && now !== sent) entry.node?.outdate();
    }
  }

  hear(event: EntryEvent, entry: Entry): void {
    if (event === "accept" && nameOf(entry)) this.compare(nameOf(entry));
  }

  onChange(target: Target): void {
    const atom = target as Definition;
    if (isUnkeyedPlain({ atom } as Entry)) this.#isSetLate = true;
    if (atom.kind === "plain") this.compare(nameOf({ atom }));
    if (atom.kind !== "effect") return;
    for (const entry of followersIn(this.#cache).of(topicOf(nameOf({ atom }))))
      entry.invalidate("invalidate");
  }
}
