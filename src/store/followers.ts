// An effect atom may get a value from `set` or a payload without ever running here. The graph may
// then not know all its inputs. Until the atom runs, it is a follower: any change that could be to
// one of those inputs invalidates it.
import type { Definition, Entry, EntryEvent } from "../cache/cache.js";
import { perCache } from "../cache/per-cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Target } from "./changes.js";
import { setMembership } from "./sets.js";

/** A write to any plain atom. */
export const ANY_PLAIN = 0;
/** A write to a plain atom that has no key. */
export const UNKEYED_PLAIN = 1;
/** A write to, or a refresh of, a family or an effect atom that has no key. */
export const UNKEYED_LOADED = 2;
export const ANYTHING = 3;

/**
 * What a change is about: one of the constants above, a tag, or an atom's name from
 * `server/sent-inputs.ts`.
 */
export type Topic = number | string;

const topicsOf = (target: Target): Topic[] => {
  if (typeof target === "string") return [target];
  const { kind, key } = target as Partial<Definition>;
  if (kind === "plain") return key === undefined ? [ANY_PLAIN, UNKEYED_PLAIN] : [ANY_PLAIN];
  return key === undefined ? [UNKEYED_LOADED] : [];
};

class Followers {
  readonly #byTopic = new Map<Topic, Set<QueryEntry>>();
  readonly #topics = new Map<Entry, readonly Topic[]>();

  follow(entry: QueryEntry, topics: readonly Topic[]): void {
    this.hear("load", entry);
    if (topics.length) this.#topics.set(entry, topics);
    for (const topic of topics) setMembership(this.#byTopic, topic, entry, true);
  }

  of(topic: Topic): QueryEntry[] {
    return [...(this.#byTopic.get(topic) ?? [])];
  }

  hear(event: EntryEvent, entry: Entry): void {
    if (event !== "load" && event !== "drop") return;
    for (const topic of this.#topics.get(entry) ?? [])
      setMembership(this.#byTopic, topic, entry, false);
    this.#topics.delete(entry);
  }

  onChange(target: Target): void {
    for (const topic of [ANYTHING, ...topicsOf(target)])
      for (const entry of this.of(topic)) {
        // If the graph knows the changed input, this read starts the run, and the entry stops
        // following.
        entry.read();
        if (entry.atom !== target && this.#topics.has(entry)) entry.invalidate("invalidate");
      }
  }
}

export const followersIn = /* @__PURE__ */ perCache(() => new Followers());
