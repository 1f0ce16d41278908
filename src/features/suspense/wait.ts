import { changeInRender } from "../../cache/batch.js";
import type { Entry } from "../../cache/cache.js";
import type { QueryEntry } from "../../cache/query-entry.js";
import { inBackground, type Timer } from "../../cache/time.js";
import { enterPhase, type Generation } from "../../core/generation.js";
import type { Outcome } from "../../core/runtime.js";
import { markDelivered, reportUndelivered } from "../../core/undelivered.js";
import { beatsToWait, watchSuspension, whoStillWaits } from "../../host/suspense.js";
import { waitsIn } from "./waits.js";

const HEARTBEAT_MS = 2000;
const FAILURE_WINDOW_MS = 50;
const LOST_PROVIDERS_LIMIT = 3;

/** The results that a reader has suspended for, and must not load again as it mounts. */
export const awaitedResults = /* @__PURE__ */ new WeakSet<object>();

/** For each atom, the last wait whose readers were woken and have yet to mount. */
export const lastWoken = /* @__PURE__ */ new WeakMap<object, Wait>();

/**
 * Keeps an entry running for readers that have suspended, and so cannot subscribe.
 *
 * A reader that is removed while suspended says nothing. So unless the host can tell that it still
 * waits, it is woken at a beat, and one that has not rendered again by the next is taken to be gone.
 * On a server no reader ever mounts, so a wait ends with its load, and needs no timer.
 */
export class Wait {
  /** It has thrown the entry's failure to a reader. */
  hasThrown = false;
  /** A reader that renders sets it to 0. */
  silentBeats = 0;
  /** On a server: what the load has given, which a derived entry would otherwise forget. */
  result: Outcome | undefined;
  readonly #entry: Entry<Outcome> & Pick<QueryEntry, "expected">;
  readonly #generation: Generation;
  readonly #heartbeat: Timer | undefined;
  readonly #stopListening: () => void;
  /** How many providers in a row have been thrown away, each with its own first load. */
  #lostProviders = 0;
  /** How often this generation has thrown the atom's failure, and then suspended on it again. */
  #failures = 0;
  #woken: Promise<void> | undefined;
  #resolve: (() => void) | undefined;

  constructor(entry: Entry<Outcome>, generation: Generation) {
    const last = lastWoken.get(entry.atom);
    if (last) {
      const { provider, phase } = last.#generation;
      if (last.#generation === generation) this.#failures = last.#failures;
      // A provider that the app or an error boundary has removed was not lost by suspending.
      else if (provider !== generation.provider && provider && !provider.isUnmounted)
        if (phase !== "mounted" && !last.hasThrown && last.silentBeats <= 1)
          this.#lostProviders = last.#lostProviders + 1;
    }
    if (this.#lostProviders === LOST_PROVIDERS_LIMIT) {
      throw new Error(
        "EffectRuntimeProvider suspended in its first render, and loads for ever. Put Suspense beneath it, or pass it a `store`.",
      );
    }
    this.#entry = entry as QueryEntry;
    this.#generation = generation;
    if (entry.cache.isLongLived)
      this.#heartbeat = inBackground(setInterval(() => this.#beat(), HEARTBEAT_MS));
    this.#stopListening = changeInRender(() => entry.listen(() => this.#check()));
    this.#entry.expected++;
    waitsIn(entry.cache).set(entry, this);
  }

  /** Gives the promise for a reader to throw. */
  suspend(): Promise<void> {
    watchSuspension(this);
    return (this.#woken ??= new Promise((resolve) => (this.#resolve = resolve)));
  }

  /**
   * React renders once more before it commits an error, and the failure must be there for that. If
   * the window proves too short for a slow render, the next one is four times as long.
   */
  endAfterThrow(): void {
    if (this.hasThrown || this.result) return;
    this.hasThrown = true;
    markDelivered(this.#entry.value);
    setTimeout(() => this.end(), FAILURE_WINDOW_MS * 4 ** this.#failures++);
  }

  end(): void {
    const entry = this.#entry;
    const waits = waitsIn(entry.cache);
    if (waits.get(entry) !== this) return;
    waits.delete(entry);
    clearInterval(this.#heartbeat);
    this.#stopListening();
    entry.expected--;
    if (!entry.readerCount) reportUndelivered(entry.value);
    this.#resolve?.();
  }

  #check(): void {
    const outcome = this.#entry.read();
    const isOnServer = !this.#heartbeat;
    const isSkipped = outcome._tag === "idle" && !isOnServer;
    if ((outcome._tag === "pending" || isSkipped) && !this.#entry.cache.isEnded) return;
    awaitedResults.add(outcome);
    if (isOnServer) {
      this.result = outcome;
      this.#stopListening();
    }
    this.#wake();
  }

  #wake(): void {
    if (this.#heartbeat) lastWoken.set(this.#entry.atom, this);
    this.#resolve?.();
    this.#woken = undefined;
  }

  #beat(): void {
    const waiting = whoStillWaits(this);
    if (waiting) this.silentBeats = 0;
    else if (this.silentBeats++ >= beatsToWait()) {
      this.end();
      // A provider that never committed has no cleanup, so what was loaded for it is let go here.
      if (this.#generation.phase === "rendered" && !waitsIn(this.#entry.cache).size)
        enterPhase(this.#generation, "ended");
      return;
    }
    if (waiting !== "all") this.#wake();
  }
}
