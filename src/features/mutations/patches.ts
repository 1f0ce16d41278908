// Optimistic patches. What a server sends while a call is in flight may or may not hold its write, so
// a patch applies only to a value that cannot: one that arrived before the call was sent.
import { batch } from "../../cache/batch.js";
import type { Cache, Entry, Family, Patch, Target } from "../../cache/cache.js";
import { holdsValue, isQuery } from "../../cache/kinds.js";
import { perCache } from "../../cache/per-cache.js";
import type { QueryEntry } from "../../cache/query-entry.js";
import { nextMoment } from "../../cache/time.js";
import type { WithStore } from "../../cache/use-store.js";
import { type ValueEntry, WRITTEN } from "../../cache/value-entry.js";
import { inDevelopment } from "../../core/development.js";
import type { DerivedEntry } from "../../graph/derived.js";
import type { ProviderSlot } from "../../hooks/provider.js";
import {
  asTarget,
  editFor,
  entriesOf,
  entriesToUpdate,
  invalidate,
  noteChange,
  restartOnce,
  type Updater,
} from "../../store/changes.js";
import { setMembership } from "../../store/sets.js";
import type { Atom, UpdateAtoms } from "../../types/atoms.js";
import { PatchLog } from "./patch-log.js";

const logOf = (entry: Entry): PatchLog | undefined => (entry as ValueEntry).overlay as PatchLog;

/** The pending calls of a cache. Each offers its patches to every value that arrives for their targets. */
const pendingIn = /* @__PURE__ */ perCache(() => {
  const calls = new Set<CallPatches>();
  const byTarget = new Map<Target | undefined, Set<CallPatches>>();
  return {
    calls,
    byTarget,
    hear: (event, given, arrivedAt = Infinity) => {
      const entry = given as ValueEntry;
      if (event !== "accept" || arrivedAt === WRITTEN) return;
      if (entry.node?.hasOtherInputs) logOf(entry)?.close();
      logOf(entry)?.arrive(arrivedAt);
      const own = [entry.atom, entry.atom.family].flatMap((at) => [...(byTarget.get(at) ?? [])]);
      for (const call of own.sort((a, b) => a.madeAt - b.madeAt))
        if (!call.mayBeIn(arrivedAt) && !logOf(entry)?.has(call)) call.reach(entry);
    },
    onEnd: () => {
      for (const call of calls) call.abandon();
    },
  };
});

/**
 * Loads an entry again after a write. While other calls are pending, a first load restarts only
 * once. Otherwise each write of a long queue would restart it, and nothing would show until the
 * last.
 */
const loadAgain = (entry: QueryEntry): void => {
  const load = (): void => entry.invalidate("invalidate");
  if (entry.isRunning && !entry.cached && pendingIn(entry.cache).calls.size)
    restartOnce(entry, load);
  else load();
};

/** The cache that has taken this one's place, unless that may be another user's. */
const presentCache = (cache: Cache): Cache => {
  const { provider, identity } = cache.env;
  const present = ((provider as ProviderSlot)?.task.view as WithStore)?.store?.cache;
  return present?.env.identity === identity ? present : cache;
};

/** What one call does to the cache of the user who made it. */
export class CallPatches {
  readonly madeAt = nextMoment();
  readonly #cache: Cache;
  readonly #patches: Patch[] = [];
  /**
   * The targets of the call's patches. They are listed apart, because `#patches` is emptied when
   * the cache ends.
   */
  readonly #targets: Target[] = [];
  readonly #patched = new Set<Entry>();
  #sentAt = Infinity;

  constructor(cache: Cache) {
    this.#cache = cache;
  }

  /**
   * Call this as the program starts. Skip it if the patches are safe to repeat, and they then apply
   * to every value.
   */
  markSent(): void {
    this.#sentAt = nextMoment();
  }

  mayBeIn(arrivedAt: number): boolean {
    return this.#sentAt < arrivedAt;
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

  /** Patches a value that has just arrived. */
  reach(entry: ValueEntry): void {
    try {
      for (const patch of this.#patches)
        if (patch.target === entry.atom || patch.target === entry.atom.family)
          this.#apply(patch, entry);
    } catch (error) {
      entry.cache.env.report(error);
    }
  }

  /**
   * Keeps its patches, or takes them back. Call it in a batch. Only the first call counts. `reload` is
   * for each entry whose value or load may predate the write.
   */
  settle(hasSucceeded: boolean, reload = loadAgain): void {
    const cache = this.#cache;
    const entries = this.#patched;
    for (const patch of hasSucceeded ? this.#patches : []) {
      for (const entry of entriesOf(cache, patch.target)) {
        // A value that was waiting for this read is patched as it is taken.
        entry.read();
        entries.add(entry);
      }
      noteChange(cache, patch.target, patch);
    }
    pendingIn(cache).calls.delete(this);
    for (const { target } of this.#patches.splice(0))
      setMembership(pendingIn(cache).byTarget, target, this, false);
    for (const entry of entries) {
      entry.read();
      const log = logOf(entry);
      const isPatched = log?.has(this);
      if (isPatched) log?.settle(this, hasSucceeded);
      if (!hasSucceeded || !isQuery(entry)) continue;
      // What it has loaded since the call was sent may predate the write, as may what it is loading.
      if (!isPatched || entry.isRunning) reload(entry);
      else restartOnce(entry, () => loadAgain(entry));
    }
    entries.clear();
  }

  /**
   * Drops the patches because the cache has ended. Every other call is abandoned too, so no patch
   * is replayed.
   */
  abandon(): void {
    for (const entry of this.#patched) {
      logOf(entry)?.close();
      (entry as ValueEntry).repaint();
    }
    this.settle(false);
  }

  invalidate(tags: Iterable<Target>): void {
    const cache = presentCache(this.#cache);
    // New services, or a sign-in, have brought a cache that may have loaded before the write.
    const targets = cache === this.#cache ? tags : [...tags, ...this.#targets.splice(0)];
    batch(() => {
      if (!cache.isEnded) for (const target of targets) invalidate(cache, target, loadAgain);
    });
  }

  #update(target: Target, updater: Updater): void {
    const patch = { call: this, target, updater };
    for (const entry of entriesToUpdate(this.#cache, target)) {
      entry.read();
      if (!holdsValue(entry)) {
        const edits = (entry as DerivedEntry).editsThrough(editFor(target, updater, entry));
        for (const [input, edit] of edits) this.#update(input.atom, edit);
      } else if (entry.cached || entry.overlay) {
        this.#apply(patch, entry);
        entry.repaint();
      }
    }
    this.#patches.push(patch);
    setMembership(pendingIn(this.#cache).byTarget, target, this, true);
    this.#targets.push(target);
  }

  #apply({ target, updater }: Patch, entry: ValueEntry): void {
    this.#patched.add(entry);
    (logOf(entry) ?? new PatchLog(entry)).add(editFor(target, updater, entry), this);
    // Keep the entry, so that the next update of its family finds it even if it is a plain atom.
    entry.setKept(true);
  }
}
