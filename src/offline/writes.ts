// Joins a queue to one cache: it takes calls from hooks, lists them, and shows their patches.
import { batch } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import type { Call } from "../core/call.js";
import { visitsOf } from "../core/generation.js";
import { defect } from "../core/runtime.js";
import { type AnyState, IDLE, PENDING } from "../core/state.js";
import { markDelivered } from "../core/undelivered.js";
import { callsIn, type ListedCall } from "../features/mutations/call-list.js";
import type { AnyTask, MutationDefinition } from "../features/mutations/definition.js";
import { invalidateInTurn, loadPutOff } from "../features/mutations/invalidation.js";
import { tagsFor } from "../features/mutations/mutate.js";
import { MutationPatches } from "../features/mutations/mutation-patches.js";
import { hasIndexedDb } from "./database.js";
import { randomId } from "./format.js";
import { copyOf } from "./plain-data.js";
import type { Queue } from "./queue.js";
import { argsOf, type FindMutation, type QueuedCall } from "./queued-call.js";
import { statusIn } from "./status.js";

/** The most calls, waiting or failed, that one user may have. */
const MAX_CALLS = 10_000;

export interface Writes {
  /** Brings the cache up to date with a call. Call it in a batch. */
  readonly showCall: (call: QueuedCall) => void;
  /** Loads again what the calls that have ended have outdated. */
  readonly invalidateDue: () => void;
  /** Whether a component lists the call. If so, its failure need not be reported. */
  readonly isShown: (call: QueuedCall) => boolean;
}

/** A call's arguments as storage keeps them. It throws if they would not come back as they are. */
const argsToStore = (
  { options: { encodeArgs } }: MutationDefinition,
  args: unknown[],
): unknown[] => {
  const encoded = encodeArgs ? [encodeArgs(...args)] : args;
  return hasIndexedDb() ? copyOf(encoded) : encoded;
};

/** Once `isClosed` is true, it takes no calls, and `showCall` takes one off the cache. */
export const showWrites = (
  cache: Cache,
  { calls, change, retry }: Queue,
  mutationOf: FindMutation,
  isClosed: () => boolean,
): Writes => {
  const inCache = callsIn(cache);
  const { callList } = inCache;
  const patchesOf = new Map<QueuedCall, MutationPatches>();
  // `<Activity>` has ended the patches. They are made again if it comes back.
  cache.extensions.push({ onEnd: () => patchesOf.clear() });

  const isListed = (call: QueuedCall): boolean => !isClosed() && calls.has(call.id);
  const isShown = ({ name }: QueuedCall): boolean =>
    callList.isShown(name) || statusIn(cache).listeners.size > 0;

  const showRow = (call: QueuedCall, args: unknown[]): void => {
    const { id, name } = call;
    const state = call.state as ListedCall["state"];
    const row = {
      id,
      name,
      args,
      state,
      retry: () => void (isListed(call) && retry(call)),
      discard: () => void (isListed(call) && change(call, IDLE)),
    };
    callList.setRow(name, id, isListed(call) ? row : undefined);
  };

  const showCall = (call: QueuedCall): void => {
    const { state } = call;
    let definition = mutationOf(call);
    let { args } = call;
    try {
      args = argsOf(args, definition);
    } catch {
      // The sender fails the call in its turn, and says why. Until then it edits nothing.
      definition = undefined;
    }
    const options = definition?.options ?? {};
    const isWaiting = isListed(call) && state === PENDING;
    showRow(call, args);
    let patches = patchesOf.get(call);
    let tags: string[] = [];
    try {
      if (!patches && (isWaiting || state._tag === "success") && !cache.isEnded) {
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
    ended.end(state, call.lacksReply);
    const mayWait = state._tag !== "failure" && patchesOf.size > 0;
    invalidateInTurn(patchesOf, (expire) => ended.invalidate(tags, expire), mayWait);
  };

  /** The hook's part in a call. Interrupting that leaves the call itself in the queue. */
  const createCall = (
    task: AnyTask,
    definition: MutationDefinition,
    args: unknown[],
    onEnd: (state: AnyState) => void,
  ): Call => {
    const { name } = definition;
    const call: QueuedCall = { id: randomId(), name, args, state: IDLE, place: 0 };
    let resolve: (state: AnyState) => void;
    call.tell = (outcome) => {
      call.tell = undefined;
      task.settle(outcome, false, (state) => {
        if (isShown(call)) markDelivered(state);
        resolve(state);
        onEnd(state);
      });
    };
    const refuse = (problem: string): unknown =>
      call.tell?.(defect(new Error(`"${name}" cannot be stored: ${problem}`)));
    const start = (): unknown => {
      if (calls.size >= MAX_CALLS)
        return refuse(`${MAX_CALLS} calls are unsent. Discard or send some.`);
      try {
        Object.assign(call, { args: argsToStore(definition, args) });
      } catch (cause) {
        return refuse(`${cause} Check its \`encodeArgs\` and \`decodeArgs\`.`);
      }
      change(call, PENDING);
    };
    const done = new Promise<AnyState>((resolveDone) => (resolve = resolveDone));
    return { done, start, interrupt: () => call.tell?.(IDLE) };
  };

  inCache.storeCall = (task, definition, args) => {
    // A component that is gone may have been the last user's. Its call is stopped as any other is.
    const hasLeft = visitsOf(task.env, !task.isGone).some((visit) => visit.hasLeft);
    if (hasLeft || isClosed() || mutationOf(definition) !== definition) return;
    return (onEnd) => createCall(task, definition, args, onEnd);
  };
  batch(() => calls.forEach(showCall));
  return { showCall, isShown, invalidateDue: () => loadPutOff(patchesOf) };
};
