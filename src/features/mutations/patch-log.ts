import { batch } from "../../cache/batch.js";
import type { Patch } from "../../cache/cache.js";
import { isQuery } from "../../cache/kinds.js";
import { expireAfter, nextMoment } from "../../cache/time.js";
import type { Edit, Overlay, ValueEntry } from "../../cache/value-entry.js";

/** A value that may hold a pending write is held back for no longer than this. */
const LONGEST_HOLD_MS = 5000;

type Patcher = Patch["call"];

/** One edit. If it has a `call`, it is that pending call's patch. Otherwise it is there to stay. */
interface Step {
  readonly edit: Edit;
  call: Patcher | undefined;
}

/**
 * One entry's edits, in order, from its oldest pending patch on. They apply to a base that holds none
 * of those calls' writes. It lasts for as long as any of its calls is pending.
 */
export class PatchLog implements Overlay {
  /** What readers see: the base with every edit. */
  shown: unknown;
  /** What the entry caches, and `dehydrate` sends: the base with every edit that is there to stay. */
  #confirmed: unknown;
  #base: unknown;
  #steps: Step[] = [];
  readonly #pending = new Map<Patcher, Step[]>();
  /** The calls whose patches cannot be kept: the base may hold their write, or an edit has thrown. */
  readonly #doubted = new Set<Patcher>();
  /** Data has come from the server since the base, and may or may not hold the pending writes. */
  #isOvertaken = false;
  /**
   * The moment at which `LONGEST_HOLD_MS` last ran out. A call that was sent before then no longer
   * holds values back.
   */
  #overdueAt = 0;
  #cancelDeadline: (() => void) | undefined;
  /** The last step and what showed before it, so that taking it back replays no others. */
  #undo: readonly [Step, unknown] | undefined;
  readonly #entry: ValueEntry;

  constructor(entry: ValueEntry) {
    this.#entry = entry;
    this.shown = this.#confirmed = this.#base = entry.cached?.value;
    entry.overlay = this;
  }

  has(call: Patcher): boolean {
    return this.#pending.has(call);
  }

  /** An edit that throws changes nothing, but its call must still be settled. */
  add(edit: Edit, call?: Patcher): void {
    const step = { edit, call };
    const before = this.shown;
    if (call) this.#pending.set(call, this.#pending.get(call) ?? []);
    this.shown = edit(before);
    this.#steps.push(step);
    this.#undo = [step, before];
    if (call) this.#pending.get(call)?.push(step);
    else this.#confirm(step);
  }

  write(edit: Edit, isLoaded?: boolean, isWhole?: boolean): unknown {
    // The edits since the last pending one no longer matter, and each may hold a whole value.
    while (isWhole && this.#steps.length && !this.#steps.at(-1)?.call) this.#steps.pop();
    if (isLoaded && !this.#mayCountTwice(Infinity).length) this.#rebase(edit(this.#confirmed));
    else {
      this.add(edit);
      this.#isOvertaken ||= !!isLoaded;
    }
    return this.#confirmed;
  }

  /** The entry has cached a new value, which arrived at the moment `arrivedAt`. */
  arrive(arrivedAt: number): void {
    const value = this.#entry.cached?.value;
    if (Object.is(value, this.#confirmed)) return;
    const calls = this.#mayCountTwice(arrivedAt);
    if (calls.some((call) => !call.mayBeIn(this.#overdueAt))) {
      this.#isOvertaken = true;
      this.#cancelDeadline ??= expireAfter(LONGEST_HOLD_MS, () => batch(() => this.#stopHolding()));
      return;
    }
    for (const call of calls) this.#doubted.add(call);
    this.#cancelDeadline?.();
    this.#cancelDeadline = undefined;
    this.#isOvertaken = false;
    this.#rebase(value);
  }

  /** Keeps a call's patches, or takes them back. */
  settle(call: Patcher, hasSucceeded: boolean): void {
    const entry = this.#entry;
    const before = this.#confirmed;
    const isDoubted = this.#doubted.delete(call);
    const isKept = hasSucceeded && !isDoubted;
    const steps = this.#pending.get(call) ?? [];
    this.#pending.delete(call);
    if (isKept) {
      for (const step of steps) {
        step.call = undefined;
        if (this.#pending.size) this.#confirm(step);
      }
    } else if (this.#undo && this.#undo[0] === steps[0]) {
      this.#steps.pop();
      this.shown = this.#undo[1];
    } else this.#replay((step) => step.call !== call);
    if (!this.#pending.size) {
      this.#confirmed = this.shown;
      this.close();
    }
    if (isKept || !Object.is(this.#confirmed, before)) entry.amend(this.#confirmed, true);
    else entry.repaint();
    // The log's value has taken the place of the server's, which was newer.
    const hasDisplaced = this.#isOvertaken && Object.is(entry.cached?.value, this.#confirmed);
    if (isQuery(entry) && (isDoubted || hasDisplaced)) {
      this.#isOvertaken = false;
      entry.invalidate("invalidate");
    }
  }

  /** Takes the log off its entry. The caller must then repaint the entry. */
  close(): void {
    this.#cancelDeadline?.();
    this.#entry.overlay = undefined;
    if (!isQuery(this.#entry)) this.#entry.releaseIfUnused();
  }

  #mayCountTwice(arrivedAt: number): Patcher[] {
    return [...this.#pending.keys()].filter((call) => call.mayBeIn(arrivedAt));
  }

  #stopHolding(): void {
    const entry = this.#entry;
    this.#overdueAt = nextMoment();
    this.#cancelDeadline = undefined;
    if (!this.#isOvertaken || !entry.cached) return;
    this.arrive(Infinity);
    // A write has displaced the value that was held back.
    if (this.#isOvertaken && isQuery(entry)) entry.invalidate("invalidate");
    entry.repaint();
  }

  /** Moves the pending patches to a value that holds the other edits. */
  #rebase(base: unknown): void {
    this.#base = base;
    this.#replay((step) => !!step.call);
  }

  #replay(stays: (step: Step) => boolean): void {
    const steps = this.#steps.filter(stays);
    this.#steps = [];
    this.#undo = undefined;
    this.shown = this.#confirmed = this.#base;
    for (const step of steps) {
      try {
        this.shown = step.edit(this.shown);
      } catch (error) {
        // The edit needed a patch that has been taken back.
        this.#entry.cache.env.report(error);
        if (step.call) this.#doubted.add(step.call);
        continue;
      }
      if (!step.call && !this.#steps.length) this.#confirmed = this.#base = this.shown;
      else {
        this.#steps.push(step);
        if (!step.call) this.#confirm(step);
      }
    }
  }

  #confirm({ edit }: Step): void {
    try {
      this.#confirmed = edit(this.#confirmed);
    } catch {
      // The edit needs a pending patch. It is confirmed along with that patch, or else `#replay`
      // reports it.
    }
  }
}
