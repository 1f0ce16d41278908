// What one call does to the cache of the user who made it.
//
// A value that arrives after a call was sent may or may not hold its write. So the call's patches
// do not suit such a value, and the entry holds the value back until the call has ended. If the call
// fails, the value shows. If it succeeds, the entry keeps its patched value, and loads again.
import { batch } from "../../cache/batch.js";
import type { Cache, Entry, Family } from "../../cache/cache.js";
import { holdsValue, isQuery } from "../../cache/kinds.js";
import type { Load, QueryEntry } from "../../cache/query-entry.js";
import { nextMoment } from "../../cache/time.js";
import type { ValueEntry } from "../../cache/value-entry.js";
import { inDevelopment } from "../../core/development.js";
import type { AnyState } from "../../core/state.js";
import type { DerivedEntry } from "../../graph/derived.js";
import { type Edits, pendingIn } from "../../store/arrivals.js";
import {
  asTarget,
  editFor,
  entriesOf,
  invalidate,
  noteChange,
  type Patch,
  type Target,
  type Updater,
} from "../../store/changes.js";
import { loadAgain, loadInFlight, markStale, outdateLoad } from "../../store/loads.js";
import { setMembership } from "../../store/sets.js";
import type { Atom, UpdateAtoms } from "../../types/atoms.js";
import { presentCaches } from "./invalidation.js";
import { type Patcher, PatchLog } from "./patch-log.js";

export const logOf = (entry: Entry): PatchLog | undefined =>
  (entry as ValueEntry).overlay as PatchLog | undefined;

export class CallPatches implements Patcher {
  /** Only a reply moves it, once the call has ended. */
  madeAt = nextMoment();
  declare overtakenBy?: Set<Edits> | undefined;
  /** The atoms and families that the call has patched, or would have if its cache had not ended. */
  protected readonly targets = new Set<Target>();
  /** The cache lacks some of the call's edits, as when it has ended and `<Activity>` has brought it back. */
  protected lacksEdits = false;
  /** These stay after a success, for the values that have missed them. */
  readonly #patches: Patch[] = [];
  readonly #patched = new Set<Entry>();
  #sentAt = Infinity;
  #isSettled = false;

  constructor(protected readonly cache: Cache) {}

  /** Call this as the program starts. */
  markSent(): void {
    this.#sentAt = nextMoment();
  }

  mayBeIn(arrivedAt: number): boolean {
    return this.#sentAt < arrivedAt;
  }

  /** Shows the patches that `optimistic` makes. Call it in a batch, and `settle` if it throws. */
  patch(optimistic: (update: UpdateAtoms) => void): void {
    let isOpen = true;
    const update = (target: Atom<unknown> | Family, updater: Updater): void => {
      // By then a load may have seen the write, or the call may have ended.
      inDevelopment(() => {
        if (isOpen) return;
        throw new Error(
          "effect-micro-hooks: `update` was called after `optimistic` had returned, or `confirmed`. Call it at once, and use `store.update` later.",
        );
      });
      if (isOpen) this.#update(asTarget(target), updater);
    };
    try {
      optimistic(update);
    } finally {
      isOpen = false;
    }
  }

  suits(entry: ValueEntry, value: unknown, arrivedAt: number): boolean {
    try {
      // A patch that leaves the value as it is cannot count twice.
      return (
        !this.mayBeIn(arrivedAt) ||
        this.#patchesOf(entry).every(({ target, updater }) =>
          Object.is(editFor(target, updater, entry)(value), value),
        )
      );
    } catch {
      return false;
    }
  }

  reach(entry: ValueEntry): void {
    try {
      for (const patch of this.#patchesOf(entry)) this.#apply(patch, entry);
    } catch (error) {
      this.cache.env.report(error);
    }
  }

  /** The call has its outcome. Call it in a batch. */
  end(outcome: AnyState): void {
    this.settle(outcome._tag === "success");
  }

  /** Keeps the patches, or takes them back. Call it in a batch. Only the first call counts. */
  settle(isKept: boolean): void {
    if (this.#isSettled) return;
    const { cache } = this;
    const entries = this.#patched;
    for (const patch of isKept ? this.#patches : []) {
      for (const entry of entriesOf(cache, patch.target)) {
        // A value that was waiting for this read is patched as it is taken.
        entry.read();
        entries.add(entry);
      }
      noteChange(cache, patch.target, patch);
    }
    this.#isSettled = true;
    for (const target of this.targets)
      setMembership(pendingIn(cache).byTarget, target, this, false);
    for (const entry of entries) this.#settleIn(entry as ValueEntry, isKept);
    entries.clear();
  }

  /**
   * Drops the patches because the cache has ended. Every other call is abandoned too, so no patch
   * is replayed.
   */
  abandon(): void {
    this.lacksEdits = true;
    for (const entry of this.#patched) {
      logOf(entry)?.close();
      (entry as ValueEntry).repaint();
    }
    this.settle(false);
  }

  /** Invalidates what the call has outdated. `visit` is what that does to each entry, by default a load. */
  invalidate(tags: Iterable<Target>, visit?: (entry: QueryEntry) => void): void {
    batch(() => {
      for (const cache of presentCaches(this.cache)) {
        // A cache without the patches may have loaded their targets before the write.
        const hasPatches = cache === this.cache && !this.lacksEdits;
        for (const target of hasPatches ? tags : [...tags, ...this.targets])
          invalidate(cache, target, visit);
      }
    });
  }

  /** Whether a new patch goes on an entry's present value. */
  protected mayPatch(_entry: ValueEntry): boolean {
    return true;
  }

  /**
   * The call has succeeded, so what the entry has loaded or is loading may lack its write. `log` is
   * given if the entry's value has the patches.
   */
  protected afterKeeping(entry: QueryEntry, log: PatchLog | undefined): void {
    // With no patched value of its own to go on showing, the entry takes whatever lands first.
    if (!log || (entry.isRunning && (!entry.cached || entry.node?.hasOtherInputs)))
      loadAgain(entry);
    // Only a list's next page can be in flight.
    else if (!entry.isRunning) outdateLoad(entry);
    else if (loadInFlight(entry)) {
      const load = entry.run as Load;
      load.isSuperseded = log.needsLoad = true;
      // More calls are to come. Give the last of them a restart, as this load's value is of no use.
      if (log.mayHold) load.restartedFor = [];
    }
  }

  #settleIn(entry: ValueEntry, isKept: boolean): void {
    entry.read();
    const log = logOf(entry)?.has(this) ? logOf(entry) : undefined;
    log?.settle(this, isKept);
    if (!isQuery(entry)) return;
    if (isKept) this.afterKeeping(entry, log);
    if (!log?.needsLoad) return;
    // A load that is begun while another call may hold its value back would be wasted.
    if (log.mayHold) markStale(entry);
    else {
      log.needsLoad = false;
      loadAgain(entry);
    }
  }

  #update(target: Target, updater: Updater): void {
    const { cache } = this;
    const patch = { call: this, target, updater };
    const entries = entriesOf(cache, target);
    this.targets.add(target);
    this.lacksEdits ||= cache.isEnded || this.#isSettled;
    if (this.lacksEdits) return;
    for (const entry of entries) {
      entry.read();
      if (!holdsValue(entry)) {
        const edits = (entry as DerivedEntry).editsThrough(editFor(target, updater, entry));
        for (const [input, edit] of edits) this.#update(input.atom, edit);
      } else if ((entry.cached || entry.overlay) && this.mayPatch(entry)) {
        this.#apply(patch, entry);
        entry.repaint();
      }
    }
    this.#patches.push(patch);
    setMembership(pendingIn(cache).byTarget, target, this, true);
  }

  #patchesOf({ atom }: Entry): Patch[] {
    return this.#patches.filter(({ target }) => target === atom || target === atom.family);
  }

  #apply({ target, updater }: Patch, entry: ValueEntry): void {
    const edit = editFor(target, updater, entry);
    const log = logOf(entry);
    if (this.#isSettled)
      entry.amend(log ? log.write(edit, false, this.madeAt) : edit(entry.cached?.value));
    else {
      (log ?? new PatchLog(entry)).add(edit, this);
      this.#patched.add(entry);
    }
    // Keep the entry, so that the next update of its family finds it even if it is a plain atom.
    entry.setKept(true);
  }
}
