import { changeInRender } from "../../cache/batch.js";
import type { Entry } from "../../cache/cache.js";
import type { QueryEntry } from "../../cache/query-entry.js";
import { inBackground } from "../../cache/time.js";
import { inDevelopment } from "../../core/development.js";
import { enterPhase, type Generation } from "../../core/generation.js";
import type { Outcome } from "../../core/runtime.js";
import { reportUndelivered } from "../../core/undelivered.js";
import {
  beatsToWait,
  forgetSuspensions,
  watchSuspension,
  whoStillWaits,
} from "../../host/suspense.js";

const HEARTBEAT_MS = 2000;

/**
 * Keeps an entry running for readers that have suspended, and so cannot subscribe.
 *
 * React does not say when it removes a suspended reader. So unless the host can tell that a reader
 * still waits, a heartbeat wakes it. A reader that has not rendered again by a later beat is taken
 * to be gone. On a server no reader ever mounts, so a wait lets go once its load has ended, and
 * needs no timer.
 */
export interface Wait {
  /** Gives the promise for a reader to throw. */
  readonly suspend: () => Promise<void>;
  readonly end: () => void;
  /** How many beats have passed since a reader last rendered. */
  silentBeats: number;
  /** The entry's failure has been thrown to a reader. */
  hasThrown?: true;
  /** On a server: what the load has given, which an entry with no reader may forget. */
  result?: Outcome;
}

/** For each entry, the wait of the readers that have suspended on it. */
export const waits = /* @__PURE__ */ new WeakMap<Entry, Wait>();

/** The results that a reader has suspended for, and must not load again as it mounts. */
export const awaitedResults = /* @__PURE__ */ new WeakSet<object>();

/**
 * For each atom, its last wait, and how many providers in a row had been thrown away before that.
 * Only development makes it.
 */
let lastWaits: WeakMap<object, [Wait, Entry<Outcome>, Generation, number]> | undefined;

export const startWait = (entry: Entry<Outcome>, generation: Generation): Wait => {
  const { cache, atom } = entry;
  const isOnServer = !cache.isLongLived;
  let woken: Promise<void> | undefined;
  let resolve: (() => void) | undefined;
  const wake = (): void => {
    resolve?.();
    woken = undefined;
  };
  const wait: Wait = {
    silentBeats: 0,
    suspend: () => {
      watchSuspension(entry);
      return (woken ??= new Promise((resolveWoken) => (resolve = resolveWoken)));
    },
    end: () => {
      if (waits.get(entry) !== wait) return;
      waits.delete(entry);
      forgetSuspensions(entry);
      clearInterval(heartbeat);
      stopListening();
      (entry as QueryEntry).expectedReaders--;
      if (!entry.readerCount) reportUndelivered(entry.value);
      wake();
    },
  };
  const beat = (): void => {
    const waiting = whoStillWaits(entry);
    if (waiting) wait.silentBeats = 0;
    else if (wait.silentBeats++ >= beatsToWait()) {
      wait.end();
      // A provider that never committed has no cleanup, so what was loaded for it is let go here.
      if (generation.phase === "rendered" && ![...cache.kept].some((other) => waits.has(other)))
        enterPhase(generation, "ended");
    }
    if (waiting !== "all") wake();
  };
  const check = (): void => {
    const outcome = entry.read();
    const mayChange = outcome._tag === "pending" || (outcome._tag === "idle" && !isOnServer);
    if (mayChange && !cache.isEnded) return;
    awaitedResults.add(outcome);
    if (isOnServer) {
      wait.result = outcome;
      stopListening();
    }
    wake();
  };

  inDevelopment(() => {
    const LOST_PROVIDERS_LIMIT = 3;
    lastWaits ??= new WeakMap();
    const [last, lastEntry, { provider, phase } = generation, lostBefore = 0] =
      lastWaits.get(atom) ?? [];
    const wasWoken =
      last?.silentBeats === 1 ||
      (last?.silentBeats === 0 && awaitedResults.has(lastEntry?.value as object));
    // A provider that the app or an error boundary has removed was not lost by suspending.
    const isLost =
      provider &&
      provider !== generation.provider &&
      !provider.isUnmounted &&
      phase !== "mounted" &&
      !last?.hasThrown;
    const lost = wasWoken && isLost && !isOnServer ? lostBefore + 1 : 0;
    if (lost === LOST_PROVIDERS_LIMIT) {
      throw new Error(
        "effect-micro-hooks: EffectRuntimeProvider suspended in its first render, which discards its store and loads for ever. Put the Suspense boundary beneath it, or pass it a `store` from createStore.",
      );
    }
    if (!isOnServer) lastWaits.set(atom, [wait, entry, generation, lost]);
  });
  const heartbeat = isOnServer ? undefined : inBackground(setInterval(beat, HEARTBEAT_MS));
  const stopListening = changeInRender(() => entry.listen(check));
  (entry as QueryEntry).expectedReaders++;
  waits.set(entry, wait);
  return wait;
};
