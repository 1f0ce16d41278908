// Sends a queue's calls, in order. Every tab has a sender, and the one that holds the Web Lock works.
// Each tab asks for the lock when it hears of a call, so one takes over if the holder closes.
import type { Timer } from "../cache/time.js";
import type { Generation } from "../core/generation.js";
import { Run } from "../core/run.js";
import { isDefect, type Outcome } from "../core/runtime.js";
import { asWork } from "../core/source.js";
import { failure, IDLE, PENDING } from "../core/state.js";
import type { MutationDefinition } from "../features/mutations/definition.js";
import { delayAfter, isTransient } from "../http/transient.js";
import type { Database } from "./database.js";
import type { Queue, QueuedCall } from "./queue.js";

/** How often a tab leaves a call that it cannot run to the tab that made it, while online. */
const MOST_PASSES = 8;

/** The call waits out a 401 too, as its user may sign in again. */
const mayPass = (error: unknown): boolean =>
  isTransient(error) || (error as { status?: unknown })?.status === 401;

export type FindMutation = (call: QueuedCall) => MutationDefinition | undefined;

/** Sends what is pending. Unless it `isUrgent`, a wait after a failed attempt runs its course first. */
export type Send = (isUrgent?: boolean) => void;

/** `sendingAs` gives the generation whose services a call runs with, if this tab may send just now. */
export const createSender = (
  { report, complain }: Database,
  lockName: string,
  { calls, change, readAgain }: Queue,
  mutationOf: FindMutation,
  sendingAs: () => Generation | false | undefined,
  onStall: () => void,
): Send => {
  let needsRound = false;
  let isBusy = false;
  /** Set while waiting after a stall. */
  let timer: Timer | undefined;
  let stalls = 0;

  const stall = (error?: unknown): undefined => {
    timer = setTimeout(() => send((timer = undefined)), delayAfter(error, stalls++));
    onStall();
  };

  /** Runs a call once. Unless it is to be tried again, that gives it its outcome. */
  const attempt = async (call: QueuedCall, env: Generation): Promise<unknown> => {
    const definition = mutationOf(call);
    try {
      if (!definition) {
        if (call.isFromOtherTab && (stalls < MOST_PASSES || !navigator.onLine)) return stall();
        throw new Error(`"${call.name}" is not among OfflineBoundary's mutations.`);
      }
      // The definition gives the run its runtime, and the inspector a name for it.
      const run = (call.run = new Run({ ...definition, env }, "call"));
      const [outcome, wasStopped] = await new Promise<[Outcome, boolean]>((resolve) =>
        run.start(
          () => asWork(definition.callback(...call.args)),
          (...ended) => resolve(ended),
        ),
      );
      await run.stop();
      if (outcome._tag === "success") return change(call, outcome);
      if (wasStopped || call.state !== PENDING) return;
      if (isDefect(outcome)) throw outcome.error;
      if (outcome._tag !== "failure") throw new Error(`"${call.name}" interrupted itself.`);
      if ((definition.options.retryWhile ?? mayPass)(outcome.error, mayPass(outcome.error)))
        return stall(outcome.error);
      if (!call.tell && !call.list?.isShown(call.name)) report(outcome.error);
      return change(call, outcome);
    } catch (error) {
      // It is no `E`, so it is not for the hook's state or its `onError`.
      call.tell?.(IDLE);
      report(error);
      return change(call, failure(error));
    }
  };

  const round = async (): Promise<void> => {
    needsRound = false;
    await readAgain();
    for (const call of calls.values()) {
      // News may be on its way, so storage is asked just before each attempt.
      if (call.state === PENDING) await readAgain(call.id);
      const env = sendingAs();
      if (!env) return;
      if (call.state !== PENDING || call.isRemoved) continue;
      await attempt(call, env);
      if (call.state === PENDING) return;
    }
  };

  const send = async (isUrgent?: boolean): Promise<void> => {
    if (isUrgent) {
      timer = void clearTimeout(timer);
      stalls = 0;
    }
    needsRound = true;
    if (isBusy) return;
    isBusy = true;
    while (needsRound && !timer && sendingAs()) {
      try {
        await navigator.locks.request(lockName, round);
      } catch (cause) {
        complain("With no Web Locks, two tabs may send one call. Use HTTPS.", cause);
        await round().catch(report);
      }
    }
    isBusy = false;
  };
  return send;
};
