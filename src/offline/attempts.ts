// One attempt at a stored call, and what its outcome means for the queue.
import type { Generation } from "../core/generation.js";
import { Run } from "../core/run.js";
import { isDefect, type Outcome, type Report } from "../core/runtime.js";
import { asWork } from "../core/source.js";
import { failure, IDLE, PENDING } from "../core/state.js";
import { delayAfter } from "../http/transient.js";
import { replyIn } from "./errors.js";
import { partsOf } from "./plain-data.js";
import type { Queue } from "./queue.js";
import { argsOf, type FindMutation, type QueuedCall, timeLeft } from "./queued-call.js";

/** A tab that lacks a call's mutation leaves the call to other tabs for this long at a time. */
const PASS_MS = 30_000;

/** After this many passes with a network, and with no attempt by another tab, the call fails. */
const MOST_PASSES = 8;

/** What attempts need of their session. */
export interface Attempting {
  readonly mutationOf: FindMutation;
  /** Whether a write that has failed so should wait, unless its mutation says otherwise. */
  readonly mayPass: (error: unknown) => boolean;
  /** Whether the app would see that the call has failed. */
  readonly isShown: (call: QueuedCall) => boolean;
}

export interface Attempts {
  /**
   * Runs a call once. Unless it is stopped, the call then has an outcome or a wait. Waits grow with
   * each attempt, and `isFreshStart` makes them short again.
   */
  readonly attempt: (call: QueuedCall, env: Generation, isFreshStart: boolean) => Promise<void>;
  /** Stops the attempt in flight if its call is no longer pending, or unless the tab `maySend`. */
  readonly stopUnwanted: (maySend: unknown) => void;
}

/** It rejects for a picked File that has been edited since, which `fetch` takes for a lost network. */
const checkFiles = (args: unknown[]): Promise<unknown> =>
  Promise.all(partsOf(args).map((part) => part instanceof Blob && part.slice(0, 1).arrayBuffer()));

/** Leaves a call whose mutation is not listed here to another tab, or throws if none is trying it. */
const pass = (call: QueuedCall): void => {
  const error = new Error(`"${call.name}" is not among OfflineBoundary's mutations.`);
  const { wait = { error, count: 0, passes: 0 } } = call;
  const passes = navigator.onLine ? (wait.passes ?? 0) + +(timeLeft(call) <= 0) : 0;
  if (!call.isFromOtherTab || passes > MOST_PASSES) throw error;
  // Only this tab waits. Another's next attempt replaces the wait, and so the count of passes.
  call.wait = { ...wait, passes, since: Date.now(), ms: PASS_MS, isAsked: false };
};

export const createAttempts = (
  { change, putOff }: Queue,
  report: Report,
  { mutationOf, mayPass, isShown }: Attempting,
): Attempts => {
  let last: [call: QueuedCall, run: Run] | undefined;
  let retries = 0;

  return {
    stopUnwanted: (maySend) => {
      if (last && (last[0].state !== PENDING || !maySend)) last[1].stop();
    },
    attempt: async (call, env, isFreshStart) => {
      const definition = mutationOf(call);
      if (isFreshStart || !call.wait) retries = 0;
      try {
        if (!definition) return pass(call);
        const stored = call.storedArgs ?? call.args;
        const args = argsOf(stored, definition);
        // The definition gives the run its runtime, and the inspector a name for it.
        const run = new Run({ ...definition, env }, "call");
        last = [call, run];
        const start = (): Promise<[Outcome, boolean]> =>
          new Promise((resolve) =>
            run.start(
              () => asWork(definition.callback(...args)),
              (...ended) => resolve(ended),
            ),
          );
        const [outcome, wasStopped] = await checkFiles(stored)
          .then(start)
          .finally(() => run.stop());
        if (outcome._tag === "success") return change(call, outcome);
        if (wasStopped || call.state !== PENDING) return;
        if (isDefect(outcome)) throw outcome.error;
        if (outcome._tag !== "failure") throw new Error(`"${call.name}" interrupted itself.`);
        const { error } = outcome;
        const { retryWhile } = definition.options;
        const byDefault = mayPass(error);
        if (retryWhile ? retryWhile(error, byDefault) : byDefault) {
          const reply = replyIn(error);
          const isAsked = !!reply.headers?.get?.("retry-after");
          return putOff(call, { error, ms: delayAfter(reply, retries++), isAsked });
        }
        if (!call.tell && !isShown(call)) report(error);
        change(call, outcome);
      } catch (error) {
        // It is no `E`, so it is not for the hook's state or its `onError`.
        call.tell?.(IDLE);
        report(error);
        if (call.state === PENDING) change(call, failure(error));
      }
    },
  };
};
