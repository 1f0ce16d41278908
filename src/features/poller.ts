import type { QueryEntry } from "../cache/query-entry.js";
import type { Timer } from "../cache/time.js";
import { later } from "../core/later.js";
import { isDefect } from "../core/runtime.js";
import type { AsyncState } from "../core/state.js";
import { isHidden, onShow, type Stop } from "./page-events.js";

/** Gives the milliseconds between loads, or `false` for no more loads. */
export type Pace = (state: AsyncState<unknown, unknown>) => number | false;

/** A longer timer overflows, and fires at once. */
export const checkInterval = (ms: number): number => {
  if (ms > 0 && ms < 2 ** 31) return ms;
  throw new RangeError(
    `refreshOnInterval: pass milliseconds above 0 and below 2 ** 31, not ${ms}.`,
  );
};

/** Loads one entry again and again, from when it comes into use until `stop`. */
export class Poller {
  readonly #entry: QueryEntry;
  readonly #pace: Pace;
  readonly #whileHidden: boolean;
  readonly #stopListening: Stop;
  #interval: number | false = false;
  #timer: Timer | undefined;
  #dueAt = Infinity;

  constructor(entry: QueryEntry, pace: Pace, whileHidden: boolean) {
    this.#entry = entry;
    this.#pace = pace;
    this.#whileHidden = whileHidden;
    // The clock decides, as a phone stops the timers of a hidden page.
    this.#stopListening = onShow(() => !whileHidden && Date.now() >= this.#dueAt && this.#tick());
    this.askPace();
  }

  /** A new answer begins a new wait. The same answer keeps the beat. */
  askPace(): void {
    const { value, env } = this.#entry;
    // A defect is no state, so the pace stays as it was.
    if (isDefect(value)) return;
    let interval: number | false = false;
    try {
      // `state.value?.isRunning && 1000` may give `undefined`.
      const answer = this.#pace(value) ?? false;
      interval = answer !== false && checkInterval(answer);
    } catch (error) {
      later(() => env.report(error));
    }
    if (interval === this.#interval) return;
    this.#interval = interval;
    this.#wait();
  }

  stop(): void {
    clearTimeout(this.#timer);
    this.#stopListening();
  }

  #wait(): void {
    clearTimeout(this.#timer);
    this.#dueAt = Date.now() + (this.#interval || Infinity);
    if (this.#interval) this.#timer = setTimeout(() => this.#tick(), this.#interval);
  }

  #tick(): void {
    if (!this.#whileHidden && isHidden()) {
      this.#dueAt = 0;
      return;
    }
    this.#wait();
    if (!this.#entry.isRunning) this.#entry.load("interval");
  }
}
