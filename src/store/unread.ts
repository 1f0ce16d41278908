// Values from elsewhere, as from a server or from storage, find their atoms by name.
import type { Entry, Extension, Patch, Target } from "../cache/cache.js";
import { canonicalJson } from "../cache/json.js";
import { expireAfter, nextMoment } from "../cache/time.js";
import { type Success, succeeded } from "../core/state.js";
import { editFor } from "./changes.js";

const names = /* @__PURE__ */ new WeakMap<object, string | undefined>();

/** The same for a key before and after its trip through JSON. An atom with no key has no name. */
export const nameOf = ({ atom }: Pick<Entry, "atom">): string | undefined => {
  if (atom.key !== undefined && !names.has(atom)) {
    try {
      names.set(atom, canonicalJson(JSON.parse(JSON.stringify(atom.key))));
    } catch {
      // Nothing that is sent or stored can have such a key.
      names.set(atom, undefined);
    }
  }
  return names.get(atom);
};

export interface Waiting<Item> {
  readonly item: Item;
  /** By `nextMoment`. */
  readonly arrivedAt: number;
  readonly cancelExpiry: (() => void) | undefined;
}

/** The values whose atoms have yet to be read. Add it to its cache's extensions. */
export class Unread<Item> implements Extension {
  readonly byName = new Map<string | undefined, Waiting<Item>>();
  /** The patches of families that have succeeded while something was waiting here. */
  #kept: Patch[] = [];

  put(name: string | undefined, item: Item, expiresInMs: number): void {
    this.byName.get(name)?.cancelExpiry?.();
    const cancelExpiry = expireAfter(expiresInMs, () => this.take(name));
    this.byName.set(name, { item, arrivedAt: nextMoment(), cancelExpiry });
  }

  take(name: string | undefined): Waiting<Item> | undefined {
    const waiting = this.byName.get(name);
    waiting?.cancelExpiry?.();
    this.byName.delete(name);
    return waiting;
  }

  /** A value that has just been taken, with the patches of the writes that it cannot hold. */
  patched(entry: Entry, state: Success<unknown>, arrivedAt: number): Success<unknown> {
    let patched = state;
    for (const { target, updater, call } of this.#kept) {
      try {
        if (target === entry.atom.family && !call.mayBeIn(arrivedAt))
          patched = succeeded(editFor(target, updater, entry)(patched.value));
      } catch (error) {
        entry.cache.env.report(error);
      }
    }
    return patched;
  }

  onChange(target: Target, kept?: Patch): void {
    if (!this.byName.size) this.#kept = [];
    else if (kept && typeof target === "function") this.#kept.push(kept);
  }

  onEnd(): void {
    for (const name of this.byName.keys()) this.take(name);
  }
}
