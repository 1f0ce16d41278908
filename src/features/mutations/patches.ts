// Optimistic patches. What a server sends while a call is in flight may or may not hold its write, so
// a patch applies only to a value that cannot: one that arrived before the call was sent.
import { batch } from "../../cache/batch.js";
import {
  type Cache,
  type Entry,
  type Family,
  perCache,
  type Target,
  type ValueEntry,
  WRITTEN,
} from "../../cache/cache.js";
import { holdsValue, isQuery } from "../../cache/kinds.js";
import type { QueryEntry } from "../../cache/query-entry.js";
import { nextMoment } from "../../cache/time.js";
import { inDevelopment } from "../../core/development.js";
import type { DerivedEntry } from "../../graph/derived.js";
import {
  asTarget,
  editFor,
  entriesOf,
  invalidate,
  noteChange,
  restartOnce,
  type Updater,
} from "../../store/changes.js";
import { membersOf } from "../../store/members.js";
import { file } from "../../store/sets.js";
import type { Atom, UpdateAtoms } from "../../types/atoms.js";
import { type Patcher, PatchLog } from "./patch-log.js";

interface Patch {
  readonly call: CallPatches;
  readonly target: Target;
  readonly updater: Updater;
  readonly madeAt: number;
}

const logOf = (entry: Entry): PatchLog | undefined => (entry as ValueEntry).overlay as PatchLog;

/** The pending patches of a cache, by their target. It gives them to each value that arrives. */
const pendingIn = /* @__PURE__ */ perCache(() => {
  const byTarget = new Map<Target | undefined, Set<Patch>>();
  const calls = new Set<CallPatches>();
  return {
    byTarget,
    calls,
    hear: (event, entry, arrivedAt = Infinity) => {
      if (event !== "accept" || arrivedAt === WRITTEN) return;
      const { atom, node, cached } = entry as ValueEntry;
      if (node?.hasOtherInputs) logOf(entry)?.close();
      logOf(entry)?.arrive(cached?.value, arrivedAt);
      const missing = [atom, atom.family]
        .flatMap((target) => [...(byTarget.get(target) ?? [])])
        .filter(({ call }) => !call.mayBeIn(arrivedAt) && !logOf(entry)?.has(call));
      for (const patch of missing.sort((a, b) => a.madeAt - b.madeAt)) {
        try {
          patch.call.apply(patch, entry as ValueEntry);
        } catch (error) {
          entry.cache.env.report(error);
        }
      }
    },
    onEnd: () => calls.forEach((call) => void call.abandon()),
  };
});

/** Each write of a long queue would otherwise start a first load again, and hold it up until the last. */
const loadAgain = (entry: QueryEntry): void => {
  const load = (): void => entry.invalidate("invalidate");
  if (entry.isRunning && !entry.cached && pendingIn(entry.cache).calls.size)
    restartOnce(entry, load);
  else load();
};

/** What one call does to the cache of the user who made it. */
export class CallPatches implements Patcher {
  readonly #cache: Cache;
  readonly #isRepeatable: boolean | undefined;
  readonly #patches: Patch[] = [];
  readonly #patched = new Set<Entry>();
  #sentAt = Infinity;

  /** Patches that are safe to repeat, as an insert or a change by id is, apply to every value. */
  constructor(cache: Cache, isRepeatable?: boolean) {
    this.#cache = cache;
    this.#isRepeatable = isRepeatable;
  }

  /** Call it as the program starts. With patches that are safe to repeat, there is no need. */
  markSent(): void {
    this.#sentAt = nextMoment();
  }

  mayBeIn(arrivedAt: number): boolean {
    return !this.#isRepeatable && this.#sentAt < arrivedAt;
  }

  /** Shows the patches that `optimistic` makes. If that throws, it shows none. Call it in a batch. */
  patch(optimistic: (update: UpdateAtoms) => void): void {
    pendingIn(this.#cache).calls.add(this);
    let isOpen = true;
    const update = (target: Atom<unknown> | Family, updater: Updater): void => {
      // By then a load may have seen the write, or the call may have ended.
      inDevelopment(() => {
        if (isOpen) return;
        throw new Error(
          "effect-micro-hooks: `update` was called after `optimistic` had returned. Call it at once, and use `store.update` later.",
        );
      });
      if (isOpen && !this.#cache.isEnded) this.#update(asTarget(target), updater);
    };
    try {
      optimistic(update);
    } catch (error) {
      this.settle(false);
      throw error;
    } finally {
      isOpen = false;
    }
  }

  apply({ target, updater }: Patch, entry: ValueEntry): void {
    const isNew = !logOf(entry);
    const log = logOf(entry) ?? new PatchLog(entry);
    try {
      log.add(editFor(target, updater, entry), this);
    } catch (error) {
      if (isNew) log.close();
      throw error;
    }
    this.#patched.add(entry);
    // So that its family's next update finds a plain atom.
    entry.setKept(true);
  }

  /** Keeps its patches, or takes them back. Call it in a batch. Only the first call counts. */
  settle(hasSucceeded: boolean): void {
    const cache = this.#cache;
    const { byTarget, calls } = pendingIn(cache);
    const entries = new Set(this.#patched);
    calls.delete(this);
    this.#patched.clear();
    for (const patch of this.#patches.splice(0)) {
      const { target, updater } = patch;
      // An entry that takes a waiting value as it is read is patched, so the patch is filed until then.
      for (const entry of hasSucceeded ? entriesOf(cache, target) : []) {
        entry.read();
        entries.add(entry);
      }
      file(byTarget, target, patch, false);
      if (!hasSucceeded) continue;
      const editOf = (entry: Entry) => editFor(target, updater, entry);
      noteChange(cache, target, { editFor: editOf, sentAt: this.#sentAt });
    }
    for (const entry of entries) {
      entry.read();
      const log = logOf(entry);
      const isPatched = log?.has(this);
      if (isPatched) log?.settle(this, hasSucceeded);
      if (!hasSucceeded || !isQuery(entry)) continue;
      // What it has loaded since the call was sent may predate the write, as may what it is loading.
      if (!isPatched || entry.isRunning) loadAgain(entry);
      else restartOnce(entry, () => loadAgain(entry));
    }
  }

  /** For a cache that has ended, where every call is abandoned, so that none needs replaying. */
  abandon(): void {
    for (const entry of this.#patched) {
      logOf(entry)?.close();
      (entry as ValueEntry).repaint();
    }
    this.settle(false);
  }

  invalidate(tags: Iterable<string>): void {
    batch(() => {
      if (!this.#cache.isEnded) for (const tag of tags) invalidate(this.#cache, tag, loadAgain);
    });
  }

  #update(target: Target, updater: Updater): void {
    const { byTarget } = pendingIn(this.#cache);
    const patch = { call: this, target, updater, madeAt: nextMoment() };
    for (const entry of membersOf(this.#cache, target)) {
      entry.read();
      if (!holdsValue(entry)) {
        const edits = (entry as DerivedEntry).editsThrough(editFor(target, updater, entry));
        for (const [input, edit] of edits) this.#update(input.atom, edit);
      } else if (entry.cached || entry.overlay) {
        this.apply(patch, entry);
        entry.repaint();
      }
    }
    this.#patches.push(patch);
    file(byTarget, target, patch, true);
  }
}
