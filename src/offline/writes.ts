// Joins a queue to one cache: it takes calls from hooks, lists them, and shows their patches.
import { batch } from "../cache/batch.js";
import type { Cache, Target } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Call } from "../core/call.js";
import { visitsOf } from "../core/generation.js";
import { defect } from "../core/runtime.js";
import { type AnyState, IDLE, PENDING } from "../core/state.js";
import { markDelivered } from "../core/undelivered.js";
import { tagsFor } from "../features/mutations/mutate.js";
import {
  type AnyTask,
  type CallList,
  callListsIn,
  type ListedCall,
  type MutationDefinition,
} from "../features/mutations/mutation.js";
import { CallPatches } from "../features/mutations/patches.js";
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
  const callLists = callListsIn(cache);
  const patchesOf = new Map<QueuedCall, CallPatches>();
  /** Put off until the queue empties or stalls, so that a long one does not reload for each call. */
  const due = new Set<Target>();
  const invalidate = (targets: Iterable<Target>): void =>
    new CallPatches(cache).invalidate(targets);
  const invalidateDue = (): void => {
    const targets = [...due];
    due.clear();
    invalidate(targets);
  };
  const loadLater = (entry: QueryEntry): void => {
    // With no value to show, it cannot wait.
    if (!entry.cached) invalidate([entry.atom]);
    else if (due.add(entry.atom) && entry.isRunning) entry.run?.stop();
  };
  // `<Activity>` has ended the patches. They are made again if it comes back.
  cache.extensions.push({ onEnd: () => patchesOf.clear() });

  const isListed = (call: QueuedCall): boolean => !isClosed() && calls.has(call.id);

  const showRow = (call: QueuedCall, list: CallList): void => {
    if (call.name !== list.name) return;
    const row: ListedCall = {
      args: call.args,
      state: call.state as ListedCall["state"],
      retry: () => {
        if (!isListed(call) || call.state === PENDING) return;
        change(call, PENDING);
        send(true);
      },
      discard: () => void (isListed(call) && change(call, IDLE)),
    };
    (call.list = list).setRow(call, isListed(call) ? row : undefined);
  };

  const showCall = (call: QueuedCall): void => {
    const { state, args } = call;
    const { optimistic, invalidates } = mutationOf(call)?.options ?? {};
    const isWaiting = isListed(call) && state === PENDING;
    const hasSucceeded = state._tag === "success";
    for (const list of callLists.lists.values()) showRow(call, list);
    let patches = patchesOf.get(call);
    try {
      if (!patches && (isWaiting || hasSucceeded) && !cache.isEnded) {
        patchesOf.set(call, (patches = new CallPatches(cache)));
        patches.patch((update) => optimistic?.(update, ...args));
      }
      // A request that has failed or been discarded may still have reached the server.
      if (patches && state !== PENDING) for (const tag of tagsFor(invalidates, args)) due.add(tag);
    } catch (error) {
      // The call is still sent. Its arguments may be from an earlier version of the app.
      cache.env.report(error);
    }
    if (isWaiting) return;
    patchesOf.delete(call);
    // All go together, so the others need not be replayed for each.
    if (isClosed()) patches?.abandon();
    // Only now, as until its call ends a patch suits every value.
    patches?.markSent();
    patches?.settle(hasSucceeded, loadLater);
    if (!patchesOf.size) invalidateDue();
  };

  /** The hook's part in a call. Interrupting that leaves the call itself in the queue. */
  const createCall = (task: AnyTask, call: QueuedCall, onEnd: (state: AnyState) => void): Call => {
    let resolve: (state: AnyState) => void;
    call.tell = (outcome) => {
      call.tell = undefined;
      task.settle(outcome, false, (state) => {
        if (call.list?.listeners.size) markDelivered(state);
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

  const onList = (list: CallList, definition: MutationDefinition): void => {
    list.divert = (task, args) => {
      const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
      const call: QueuedCall = { id, name: list.name, args, state: IDLE, place: 0 };
      // A component that is gone may have been the last user's. Its call is stopped as any other is.
      const hasLeft = visitsOf(task.env, !task.isGone).some((visit) => visit.hasLeft);
      if (hasLeft || isClosed() || mutationOf(call) !== definition) return;
      return task.call(() => IDLE, "parallel", undefined, undefined, {
        calls: new Set(),
        turns: {},
        createCall: (_task, _build, onEnd) => createCall(task, call, onEnd as never) as never,
      });
    };
    for (const call of calls.values()) showRow(call, list);
  };
  batch(() => {
    callLists.lists.forEach((callLists.onList = onList));
    calls.forEach(showCall);
  });
  return { showCall, invalidateDue };
};
