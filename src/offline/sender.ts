// Sends a queue's calls, in order. Every tab has a sender, and the one that holds the Web Lock has the
// turn. Each tab asks for the lock when it hears of a call, so one takes over if the holder goes.
import type { Timer } from "../cache/time.js";
import type { Generation } from "../core/generation.js";
import { Run } from "../core/run.js";
import { isDefect, type Outcome } from "../core/runtime.js";
import { asWork } from "../core/source.js";
import { failure, IDLE, PENDING } from "../core/state.js";
import { delayAfter } from "../http/transient.js";
import { replyIn } from "./errors.js";
import { partsOf } from "./plain-data.js";
import type { Queue } from "./queue.js";
import { argsOf, type FindMutation, type QueuedCall } from "./queued-call.js";
import { hasIndexedDb, type Storage } from "./storage.js";

/** A sleeping sender looks at the clock this often, which also keeps its timer from overflowing. */
const LONGEST_SLEEP_MS = 30_000;

/** How many sleeps in a row a tab leaves a call that it cannot run to the tab that made it. */
const MOST_PASSES = 8;

/** What a sender needs of its session. */
export interface Sending {
  readonly lockName: string;
  readonly mutationOf: FindMutation;
  /** The generation whose services a call runs with, if this tab may send just now. */
  readonly sendingAs: () => Generation | false | undefined;
  /** Resolves once storage has been asked about one call, or about new ones, and about the user. */
  readonly lookAgain: (id?: string) => Promise<unknown>;
  /** Whether a write that has failed so should wait, unless its mutation says otherwise. */
  readonly mayPass: (error: unknown) => boolean;
  /** Whether the app would see that the call has failed. */
  readonly isShown: (call: QueuedCall) => boolean;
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

const timeLeft = ({ wait }: Partial<QueuedCall> = {}): number =>
  // A clock that has been set back says nothing of an age, so that counts as time gone by.
  wait ? wait.ms - Math.abs(Date.now() - wait.since) : 0;

/** It rejects for a picked File that has been edited since, which `fetch` takes for a lost network. */
const checkFiles = (args: unknown[]): Promise<unknown> =>
  Promise.all(partsOf(args).map((part) => part instanceof Blob && part.slice(0, 1).arrayBuffer()));

export const createSender = (
  { report, complain }: Storage,
  { firstPending, change, putOff }: Queue,
  { lockName, mutationOf, sendingAs, lookAgain, mayPass, isShown }: Sending,
): Sender => {
  /** Aborted while the page is suspended. Each stretch of work has its own. */
  let awake = new AbortController();
  let isWorking = false;
  let lastAttempt: [QueuedCall, Run] | undefined;
  let needsRound = false;
  let isHurried = false;
  let stalls = 0;
  let passes = 0;
  /** The wait that this tab made when it last passed. Another means that some tab is trying the call. */
  let lastPass: unknown;
  let wake: (() => void) | undefined;

  /** Leaves a call whose mutation is not listed here to another tab, or throws if none is trying. */
  const pass = (call: QueuedCall): void => {
    const error = new Error(`"${call.name}" is not among OfflineBoundary's mutations.`);
    const { wait = { error, count: 0 } } = call;
    if (wait !== lastPass || !navigator.onLine) passes = 0;
    else if (timeLeft(call) <= 0) passes++;
    if (!call.isFromOtherTab || passes >= MOST_PASSES) throw error;
    // Only this tab waits, as another may send the call now.
    call.wait = lastPass = { ...wait, since: Date.now(), ms: LONGEST_SLEEP_MS, isAsked: false };
  };

  /** Runs a call once. Unless it is to be tried again, that gives it its outcome. */
  const attempt = async (call: QueuedCall, env: Generation): Promise<void> => {
    const definition = mutationOf(call);
    try {
      if (!definition) return pass(call);
      const stored = call.storedArgs ?? call.args;
      const args = argsOf(stored, definition);
      // The definition gives the run its runtime, and the inspector a name for it.
      const run = new Run({ ...definition, env }, "call");
      lastAttempt = [call, run];
      const [outcome, wasStopped] = await checkFiles(stored)
        .then(
          () =>
            new Promise<[Outcome, boolean]>((resolve) =>
              run.start(
                () => asWork(definition.callback(...args)),
                (...ended) => resolve(ended),
              ),
            ),
        )
        .finally(() => run.stop());
      if (outcome._tag === "success") return change(call, outcome);
      if (wasStopped || call.state !== PENDING) return;
      if (isDefect(outcome)) throw outcome.error;
      if (outcome._tag !== "failure") throw new Error(`"${call.name}" interrupted itself.`);
      const { error } = outcome;
      const { retryWhile } = definition.options;
      if (retryWhile ? retryWhile(error, mayPass(error)) : mayPass(error)) {
        const reply = replyIn(error);
        const isAsked = !!reply.headers?.get?.("retry-after");
        return putOff(call, { error, ms: delayAfter(reply, stalls++), isAsked });
      }
      if (!call.tell && !isShown(call)) report(error);
      change(call, outcome);
    } catch (error) {
      // It is no `E`, so it is not for the hook's state or its `onError`.
      call.tell?.(IDLE);
      report(error);
      if (call.state === PENDING) change(call, failure(error));
    }
  };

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
        if (endsWait || !call.wait) stalls = 0;
        endsWait = isHurried = false;
        await attempt(call, env);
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
    if (lastAttempt && (lastAttempt[0].state !== PENDING || signal.aborted || !sendingAs()))
      lastAttempt[1].stop();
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
