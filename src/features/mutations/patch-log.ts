import type { Origin } from "../../cache/cache.js";
import { isQuery } from "../../cache/kinds.js";
import { nextMoment } from "../../cache/time.js";
import type { Edit, ValueEntry } from "../../cache/value-entry.js";
import { type Success, succeeded } from "../../core/state.js";
import type { Edits, Patched } from "../../store/arrivals.js";

/** A pending call, as a log knows it. */
export interface Patcher extends Edits {
  readonly isRepeatable?: boolean | undefined;
}

/** One edit. If it has a `call`, it is that pending call's patch. Otherwise it is there to stay. */
interface Step {
  readonly edit: Edit;
  call: Patcher | undefined;
  /** When the edit's call was made. It is 0 for an edit of no call's, such as an update. */
  readonly madeAt: number;
}

/**
 * One entry's edits, in order, over a base that each of them suits. The log is the entry's overlay
 * from its first patch until its last call ends, or until a new value begins a new log.
 */
export class PatchLog implements Patched {
  /** What readers see: the base with every edit. */
  shown: unknown;
  /** The newest value that the entry has not taken, because a pending call's write may be in it. */
  held: Patched["held"];
  /** The server may have something that the entry has turned down, so the entry must load again. */
  needsLoad = false;
  /**
   * What the entry caches, and `dehydrate` sends: the base with every edit that is there to stay.
   * Until the last call has ended, those are in the order in which they came to stay.
   */
  #staying: unknown;
  #base: unknown;
  #steps: Step[] = [];
  readonly #pending = new Map<Patcher, Step[]>();
  /** The last step and what showed before it, so that taking it back replays no others. */
  #undo: readonly [Step, unknown] | undefined;
  readonly #entry: ValueEntry;

  constructor(entry: ValueEntry) {
    this.#entry = entry;
    this.shown = this.#staying = this.#base = entry.cached?.value;
  }

  /** Whether a call that is in flight or queued may yet hold a value back. */
  get mayHold(): boolean {
    return [...this.#pending.keys()].some((call) => !call.isRepeatable);
  }

  has(call: Patcher): boolean {
    return this.#pending.has(call);
  }

  /**
   * Adds a call's patch, or with no `call` an edit that is there to stay. The edit goes last, and if
   * it throws there, nothing has changed. But a call's reply goes beneath the edits of later calls.
   */
  add(edit: Edit, call?: Patcher, madeAt = call?.madeAt ?? 0): void {
    const step = { edit, call, madeAt };
    const own = (call && this.#pending.get(call)) ?? [];
    const place = own.length && this.#steps.findIndex((other) => other.madeAt > madeAt);
    if (place > 0) {
      this.#steps.splice(place, 0, step);
      this.#replay();
    } else {
      const before = this.shown;
      this.shown = edit(before);
      this.#steps.push(step);
      this.#undo = [step, before];
    }
    if (call) this.#pending.set(call, [...own, step]);
    else this.#addToStaying(step);
    this.#entry.overlay = this;
  }

  write(edit: Edit, isWhole?: boolean, madeAt?: number): unknown {
    // The edits since the last pending one no longer matter, and each may hold a whole value.
    while (isWhole && this.#steps.length && !this.#steps.at(-1)?.call) this.#steps.pop();
    this.add(edit, undefined, madeAt);
    return this.#toCache();
  }

  holdBack(state: Success<unknown>, origin: Origin): Success<unknown> | undefined {
    const { cached, cache, node } = this.#entry;
    const { arrivedAt = nextMoment(), loadedAt = cache.now, missed } = origin;
    this.held = undefined;
    // A value that was made from other inputs is a first value, whatever the log has.
    if (node?.hasOtherInputs) return void this.close();
    if (Object.is(state.value, this.#staying) || !this.#doubts(state.value, arrivedAt)) return;
    this.held = [state, { arrivedAt, loadedAt, missed }];
    this.needsLoad = false;
    // An entry that has lost its value since it was patched gets that value back.
    return cached ?? succeeded(this.#staying);
  }

  outlasts(isPart: boolean): boolean {
    const value = this.#entry.cached?.value;
    // `write` has shown a part already, on top of the patches. They cannot be made again over it if
    // it may hold one, and a new log would forget a load that this one owes.
    if (isPart) this.needsLoad ||= this.#doubts(value, Infinity);
    const stays = isPart ? this.needsLoad : Object.is(value, this.#staying);
    if (!stays) this.close();
    return stays;
  }

  /** Keeps a call's patches, or takes them back. */
  settle(call: Patcher, isKept: boolean): void {
    const before = this.#staying;
    const steps = this.#pending.get(call) ?? [];
    this.#pending.delete(call);
    if (isKept) {
      for (const step of steps) {
        step.call = undefined;
        if (this.#pending.size) this.#addToStaying(step);
      }
    } else if (this.#undo && this.#undo[0] === steps[0]) {
      this.#steps.pop();
      this.shown = this.#undo[1];
    } else this.#replay(call);
    if (!this.#pending.size) {
      this.#staying = this.shown;
      this.close();
    }
    const entry = this.#entry;
    if (isKept || !Object.is(this.#staying, before)) entry.amend(this.#toCache(), true);
    else this.#offerHeld();
    entry.repaint();
  }

  /** Takes the log off its entry, which it has kept in the cache. The caller must then repaint the entry. */
  close(): void {
    this.#entry.overlay = undefined;
    this.#entry.releaseIfUnused();
  }

  /** Offers the held value again, as it may suit the calls that are left, unless a later load has failed. */
  #offerHeld(): void {
    const entry = this.#entry;
    if (!this.held || !entry.cached || entry.node?.hasOtherInputs) return;
    const [state, origin] = this.held;
    if (!isQuery(entry)) entry.accept(state, origin);
    else if (!("error" in entry.state))
      entry.accept(state, { ...origin, invalidatedBy: entry.invalidatedBy });
  }

  /** Whether a value may hold the write of a call that has a patch here. */
  #doubts(value: unknown, arrivedAt: number): boolean {
    return [...this.#pending.keys()].some((call) => !call.suits(this.#entry, value, arrivedAt));
  }

  /** The value for the entry to cache. It takes the place of any that was held back. */
  #toCache(): unknown {
    this.needsLoad ||= !!this.held;
    this.held = undefined;
    return this.#staying;
  }

  #replay(without?: Patcher): void {
    const steps = this.#steps;
    this.#steps = [];
    this.#undo = undefined;
    this.shown = this.#staying = this.#base;
    for (const step of steps) {
      if (without && step.call === without) continue;
      try {
        this.shown = step.edit(this.shown);
      } catch (error) {
        // The edit needed a patch that has been taken back.
        this.#entry.cache.env.report(error);
        this.needsLoad ||= !!step.call;
        continue;
      }
      if (!step.call && !this.#steps.length) this.#staying = this.#base = this.shown;
      else {
        this.#steps.push(step);
        if (!step.call) this.#addToStaying(step);
      }
    }
  }

  #addToStaying({ edit }: Step): void {
    try {
      this.#staying = edit(this.#staying);
    } catch {
      // The edit needs a pending patch. It is kept along with that patch, or else `#replay` reports it.
    }
  }
}
