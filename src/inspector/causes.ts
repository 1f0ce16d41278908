// Works out what set off an atom's run. It only listens to a cache, so the store holds no code for it.
import type { Cache, Entry, Extension } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { later } from "../core/later.js";
import type { TwoWayEntry } from "../features/pages/two-way-entry.js";
import type { Node } from "../graph/node.js";
import { entriesOf } from "../store/changes.js";
import type { RunReason } from "../types/inspector.js";
import { atomLabel } from "./labels.js";
import { preview } from "./preview.js";

/** A long feed of distinct tags must not make a row, or the memory behind it, grow for ever. */
const MOST_TAGS = 5;

/** What has happened to an entry since its last run began. */
interface Changes {
  readonly tags: Set<string>;
  call?: string | undefined;
  input?: string | undefined;
}

/** The node stopped at the same input, so looking again computes nothing that it has not. */
const changedInputOf = ({ inputs }: Node): string | undefined => {
  for (const [{ entry }, edge] of inputs) {
    if (typeof edge !== "function" || !edge()) continue;
    const { atom } = entry;
    return atomLabel(atom) ?? atom.storageKey ?? `an unlabelled ${atom.kind} atom`;
  }
};

export class Causes {
  readonly #changes = new WeakMap<Entry, Changes>();
  /** The label of the call that is ending now. */
  #endingCall: string | undefined;

  /** A call invalidates its tags in the same turn as it ends. */
  hearCallEnd(label: string | undefined): void {
    this.#endingCall = label;
    later(() => {
      if (this.#endingCall === label) this.#endingCall = undefined;
    });
  }

  /** It holds the cache weakly, as whoever follows a cache keeps its extension. */
  extensionFor(ref: WeakRef<Cache>): Extension {
    return {
      onChange: (target) => {
        const cache = ref.deref();
        if (!cache || typeof target !== "string") return;
        for (const entry of entriesOf(cache, target)) {
          const { tags } = this.#note(entry);
          if (tags.size < MOST_TAGS) tags.add(target);
        }
      },
      hear: (event, entry) => {
        if (event !== "load" || !isQuery(entry)) return;
        const changes = this.#note(entry);
        const node = entry.node as Node | undefined;
        if (node?.isUpdating) changes.input = changedInputOf(node) ?? changes.input;
      },
    };
  }

  /** Says what set off the run that an entry is starting. */
  take(entry: Entry, reason: RunReason): string | undefined {
    // An entry's only calls are a list's further pages, which leave it as out of date as it was.
    if (reason === "call")
      return (entry as Partial<Pick<TwoWayEntry, "turn">>).turn === "earlier"
        ? "earlier page"
        : "next page";
    const changes = this.#changes.get(entry);
    if (!changes) return;
    this.#changes.delete(entry);
    if (reason === "input") return changes.input;
    if (reason !== "invalidate") return;
    const words = [...changes.tags].map((tag) => preview(tag));
    return [...words, ...(changes.call ? [`after ${changes.call}`] : [])].join(", ");
  }

  #note(entry: Entry): Changes {
    const changes = this.#changes.get(entry) ?? { tags: new Set() };
    changes.call = this.#endingCall ?? changes.call;
    this.#changes.set(entry, changes);
    return changes;
  }
}
