// Sends a queue's calls, in order. Every tab has a sender, and the one that holds the Web Lock has the
// turn. Each tab asks for the lock when it hears of a call, so one takes over if the holder goes.
import type { Timer } from "../cache/time.js";
import type { Generation } from "../core/generation.js";
import { type Attempting, createAttempts } from "./attempts.js";
import { hasIndexedDb } from "./database.js";
import type { Queue } from "./queue.js";
import { type QueuedCall, timeLeft } from "./queued-call.js";
import type { Storage } from "./storage.js";

/** A sleeping sender looks at the clock this often, which also keeps its timer from overflowing. */
const LONGEST_SLEEP_MS = 30_000;

/** What a sender needs of its session. */
export interface Sending extends Attempting {
  readonly lockName: string;
  /** The generation whose services a call runs with, if this tab may send just now. */
  readonly sendingAs: () => Generation | false | undefined;
  /** Resolves once storage has been asked about one call, or about new ones, and about the user. */
  readonly lookAgain: (id?: string) => Promise<unknown>;
}

export interface Sender {
  /**
   * For any change to the queue or to `sendingAs`: it stops an attempt that is no longer wanted, and
   * sends what is due. `hurry` also ends a wait that the server has not asked for.
   */
  readonly update: (hurry?: boolean) => void;
  /** Gives up the turn at once, for a page that is about to be frozen or hidden for good. */
  readonly suspend: () => void;
  readonly resume: () => void;
}

export const createSender = (
  { report, complain }: Storage,
  queue: Queue,
  sending: Sending,
): Sender => {
  const { firstPending } = queue;
  const { lockName, mutationOf, sendingAs, lookAgain } = sending;
  const { attempt, stopUnwanted } = createAttempts(queue, report, sending);
  /** Aborted while the page is suspended. Each stretch of work has its own. */
  let awake = new AbortController();
  let isWorking = false;
  /** Something has changed since the last round began, or that round has left a call waiting. */
  let needsRound = false;
  /** The next call's wait is to end early. */
  let isHurried = false;
  let wake: (() => void) | undefined;

  /** Takes turns for as long as there is work, and until `signal` says that the page is suspended. */
  const work = async (signal: AbortSignal): Promise<void> => {
    const maySend = (): Generation | false | undefined => !signal.aborted && sendingAs();

    /** Sends calls until none is left, or the next has to wait. */
    const round = async (): Promise<void> => {
      let endsWait = isHurried;
      isHurried = needsRound = false;
      await lookAgain();
      for (let call: QueuedCall | undefined; maySend() && (call = firstPending()); ) {
        // News may be on its way, so storage is asked just before each attempt.
        await lookAgain(call.id);
        const env = maySend();
        if (!env || call !== firstPending()) continue;
        endsWait ||= isHurried;
        if (timeLeft(call) > 0 && (!endsWait || call.wait?.isAsked))
          return void (needsRound = true);
        const isFreshStart = endsWait;
        endsWait = isHurried = false;
        await attempt(call, env, isFreshStart);
      }
      // The next tab to have the turn must not find the last call still stored.
      await lookAgain();
    };

    /** Sleeps through the next call's wait while `mayStay`, and says whether a round is then due. */
    const rest = async (mayStay: () => unknown): Promise<unknown> => {
      while (maySend() && mayStay()) {
        const left = timeLeft(firstPending());
        if (isHurried || !(left > 0)) return needsRound;
        let timer: Timer | undefined;
        await new Promise<void>((resolve) => {
          timer = setTimeout((wake = resolve), Math.min(left, LONGEST_SLEEP_MS));
        });
        clearTimeout(timer);
      }
    };

    // The tab that is in use keeps its turn through a wait. A tab of release 0.2.0 knows nothing of
    // waits, and would send too early, or give up on a mutation that it lacks.
    const keepsTurn = (): unknown => {
      const call = firstPending();
      return call?.wait && mutationOf(call) && globalThis.document?.hasFocus();
    };
    const takeTurn = async (): Promise<void> => {
      do await round();
      while (await rest(keepsTurn));
    };

    while (await rest(() => true)) {
      try {
        await navigator.locks.request(
          lockName,
          { signal },
          () =>
            new Promise<unknown>((release) => {
              signal.onabort = release;
              takeTurn().catch(report).then(release);
            }),
        );
      } catch (cause) {
        if (signal.aborted) return;
        if (hasIndexedDb())
          complain("With no Web Locks, two tabs may send one call. Use HTTPS.", cause);
        await round().catch(report);
      }
    }
  };

  const update = async (hurry?: boolean): Promise<void> => {
    const { signal } = awake;
    stopUnwanted(!signal.aborted && sendingAs());
    isHurried ||= !!hurry;
    needsRound = true;
    wake?.();
    if (isWorking) return;
    isWorking = true;
    await work(signal);
    isWorking = false;
    if (needsRound && !awake.signal.aborted && sendingAs()) update();
  };

  return {
    update,
    suspend: () => {
      awake.abort();
      update();
    },
    resume: () => {
      if (awake.signal.aborted) awake = new AbortController();
      update(true);
    },
  };
};
