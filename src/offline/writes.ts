// Joins a queue to one cache: it takes calls from hooks, lists them, and shows their patches.
import { batch } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import type { Call } from "../core/call.js";
import { visitsOf } from "../core/generation.js";
import { defect } from "../core/runtime.js";
import { type AnyState, IDLE, PENDING } from "../core/state.js";
import { markDelivered } from "../core/undelivered.js";
import { callsIn, type ListedCall } from "../features/mutations/call-list.js";
import type { AnyTask } from "../features/mutations/definition.js";
import { invalidateInTurn, loadPutOff } from "../features/mutations/invalidation.js";
import { tagsFor } from "../features/mutations/mutate.js";
import { MutationPatches } from "../features/mutations/mutation-patches.js";
import { copyOf } from "./format.js";
import type { Queue, QueuedCall } from "./queue.js";
import type { FindMutation, Send } from "./sender.js";

/** The most calls, waiting or failed, that one user may have. */
const MAX_CALLS = 10_000;

export interface Writes {
  /** Brings the cache up to date with a call. Call it in a batch. */
  readonly showCall: (call: QueuedCall) => void;
  /** Loads again what the calls that have ended have outdated. */
  readonly invalidateDue: () => void;
}

/** Once `isClosed` is true, it takes no calls, and `showCall` takes one off the cache. */
export const showWrites = (
  cache: Cache,
  { calls, change }: Queue,
  mutationOf: FindMutation,
  isClosed: () => boolean,
  send: Send,
): Writes => {
  const inCache = callsIn(cache);
  const { callList } = inCache;
  const patchesOf = new Map<QueuedCall, MutationPatches>();
  const invalidateDue = (): void => loadPutOff(patchesOf);
  // `<Activity>` has ended the patches. They are made again if it comes back.
  cache.extensions.push({ onEnd: () => patchesOf.clear() });

  const isListed = (call: QueuedCall): boolean => !isClosed() && calls.has(call.id);

  const showRow = (call: QueuedCall): void => {
    const row: ListedCall = {
      id: call.id,
      args: call.args,
      state: call.state as ListedCall["state"],
      retry: () => {
        if (!isListed(call) || call.state === PENDING) return;
        change(call, PENDING);
        send(true);
      },
      discard: () => void (isListed(call) && change(call, IDLE)),
    };
    (call.list = callList).setRow(call.name, call.id, isListed(call) ? row : undefined);
  };

  const showCall = (call: QueuedCall): void => {
    const { state, args } = call;
    const options = mutationOf(call)?.options ?? {};
    const isWaiting = isListed(call) && state === PENDING;
    const hasSucceeded = state._tag === "success";
    showRow(call);
    let patches = patchesOf.get(call);
    let tags: string[] = [];
    try {
      if (!patches && (isWaiting || hasSucceeded) && !cache.isEnded) {
        patchesOf.set(call, (patches = new MutationPatches(cache, { options }, args, true)));
        patches.patch((update) => options.optimistic?.(update, ...args));
      }
      // A request that has failed or been discarded may still have reached the server.
      if (patches && state !== PENDING) tags = tagsFor(options.invalidates, args);
    } catch (error) {
      // The call is still sent. Its arguments may be from an earlier version of the app.
      patches?.settle(false);
      cache.env.report(error);
    }
    if (isWaiting || !patches) return;
    const ended = patches;
    patchesOf.delete(call);
    // All go together, so the others need not be replayed for each.
    if (isClosed()) ended.abandon();
    ended.end(state);
    const mayWait = state._tag !== "failure" && patchesOf.size > 0;
    invalidateInTurn(patchesOf, (expire) => ended.invalidate(tags, expire), mayWait);
  };

  /** The hook's part in a call. Interrupting that leaves the call itself in the queue. */
  const createCall = (task: AnyTask, call: QueuedCall, onEnd: (state: AnyState) => void): Call => {
    let resolve: (state: AnyState) => void;
    call.tell = (outcome) => {
      call.tell = undefined;
      task.settle(outcome, false, (state) => {
        if (callList.isShown(call.name)) markDelivered(state);
        resolve(state);
        onEnd(state);
      });
    };
    const start = (): void => {
      try {
        if (calls.size >= MAX_CALLS) throw `${MAX_CALLS} calls are unsent. Discard or send some.`;
        change(Object.assign(call, { args: copyOf(call.args) }), PENDING);
      } catch (cause) {
        call.tell?.(defect(new Error(`"${call.name}" cannot be stored: ${cause}`)));
      }
    };
    const done = new Promise<AnyState>((resolveDone) => (resolve = resolveDone));
    return { done, start, interrupt: () => call.tell?.(IDLE) };
  };

  inCache.storeCall = (task, definition, args) => {
    const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
    const call: QueuedCall = { id, name: definition.name, args, state: IDLE, place: 0 };
    // A component that is gone may have been the last user's. Its call is stopped as any other is.
    const hasLeft = visitsOf(task.env, !task.isGone).some((visit) => visit.hasLeft);
    if (hasLeft || isClosed() || mutationOf(call) !== definition) return;
    return (onEnd) => createCall(task, call, onEnd);
  };
  batch(() => calls.forEach(showCall));
  return { showCall, invalidateDue };
};
