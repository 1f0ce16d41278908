// Brings storage up to date with what has happened to calls in this tab.
import { promisifyRequest as resultOf } from "idb-keyval";
import { NOW } from "../core/later.js";
import { PENDING } from "../core/state.js";
import { isQuotaError } from "./database.js";
import { type CallRecord, encodeFailure, FORMAT, type UserKey } from "./format.js";
import { isQueued, type QueuedCall } from "./queued-call.js";
import type { Storage } from "./storage.js";

type Refusal = [cause: unknown];

/**
 * Another tab may fill the room with values before the call has been written, so later saves make
 * room again. A call that never fits must not cost the values at every one.
 */
const MOST_ROOMS_MADE = 4;

export interface CallSaver {
  /** The calls whose latest state storage does not have yet, in order. */
  readonly unsaved: ReadonlyMap<string, QueuedCall>;
  /** Saves a call's new state. A pending one goes after the others. */
  readonly add: (call: QueuedCall) => void;
  /** Writes what is unsaved. It waits for no read, so a call is stored though its page goes at once. */
  readonly save: () => Promise<unknown>;
  /** Reports, once, that a call could not be written. */
  readonly complainOf: (call: QueuedCall, cause?: unknown) => void;
}

/**
 * The first save waits for `hasPlaces`, as a new call goes after those that are stored. `onSaved`
 * hears of each call that storage has taken, and `makeRoom` deletes what matters less than a call.
 */
export const createCallSaver = (
  { callsDatabase, post, complainOfFailure }: Storage,
  userKey: UserKey,
  hasPlaces: () => Promise<unknown>,
  onSaved: (id: string) => void,
  makeRoom: () => Promise<unknown>,
): CallSaver => {
  const unsaved = new Map<string, QueuedCall>();
  /** The calls that could not be stored, and have been reported for it. */
  const refused = new WeakSet<QueuedCall>();
  /** How often values have been deleted for each call. */
  const roomsMade = new WeakMap<QueuedCall, number>();
  const changedSinceSave: QueuedCall[] = [];
  let isFailing = false;
  let lastSave: Promise<unknown> | undefined;
  let nextSave: Promise<unknown> | undefined;

  const complainOf: CallSaver["complainOf"] = (call, cause) => {
    if (!refused.has(call)) complainOfFailure(cause, !call.isStored && isQueued(call) && call.name);
    refused.add(call);
  };

  /** Writes the calls' states in one transaction. It rejects if that fails. */
  const write = async (group: QueuedCall[]): Promise<void> => {
    const copies = group.map((call) => ({ ...call }));
    await callsDatabase.transact(async (store) => {
      for (const call of copies) {
        const { name, args, place, firstPlace, state } = call;
        const key = ["call", userKey, call.id];
        if (!isQueued(call)) {
          store.delete(key);
          // Its error may tell of the user.
          if (call.wait) store.delete(["wait", userKey]);
          continue;
        }
        const failure = state._tag === "failure" ? encodeFailure(state.error) : undefined;
        // One that was stored and is now missing has been ended by another tab.
        const record = call.isStored
          ? await resultOf(store.get(key))
          : { format: FORMAT, name, args };
        if (record) store.put({ ...record, place, firstPlace, failure } satisfies CallRecord, key);
      }
    });
    group.forEach((call, index) => {
      const { id, state, place, isStored } = copies[index] as QueuedCall;
      // The database has been found to be cleared meanwhile, so this write found nothing to change.
      if (isStored && !call.isStored) return;
      call.isStored = true;
      if (call.state === state && call.place === place) unsaved.delete(id);
      onSaved(id);
      if (isQueued(call)) post(userKey, id, false);
    });
  };

  /** Gives the cause if a call cannot be written. */
  const writeAlone = (call: QueuedCall): Promise<Refusal | undefined> =>
    write([call])
      .catch(async (cause) => {
        const count = roomsMade.get(call) ?? 0;
        if (!isQuotaError(cause) || count === MOST_ROOMS_MADE) throw cause;
        roomsMade.set(call, count + 1);
        await makeRoom();
        await write([call]);
      })
      .then(
        () => undefined,
        (cause) => [cause],
      );

  /** `changed` are the calls that have changed since the last save. The rest have failed before. */
  const writeOneByOne = async (changed: QueuedCall[]): Promise<void> => {
    // No call is stored ahead of a pending one that does not fit, as any tab could then send it.
    let holdUp: Refusal | undefined;
    const tryOne = async (call: QueuedCall): Promise<void> => {
      const isPending = call.state === PENDING;
      const failed = (isPending && holdUp) || (await writeAlone(call));
      if (!failed) return;
      if (isPending) holdUp = failed;
      complainOf(call, failed[0]);
      // There was nothing to delete.
      if (!call.isStored && !isQueued(call)) unsaved.delete(call.id);
    };
    for (const call of unsaved.values()) {
      await tryOne(call);
      // A long queue that is only in memory is not walked again for each change.
      if (holdUp) break;
    }
    for (const call of holdUp ? changed : []) if (unsaved.has(call.id)) await tryOne(call);
    isFailing = unsaved.size > 0;
  };

  const writeAll = (): unknown => {
    const changed = changedSinceSave.splice(0);
    nextSave = undefined;
    if (!unsaved.size) return;
    const oneByOne = (): unknown => writeOneByOne(changed);
    return isFailing ? oneByOne() : write([...unsaved.values()]).catch(oneByOne);
  };

  const save = (): Promise<unknown> =>
    (nextSave ??= lastSave = (lastSave ?? NOW.then(hasPlaces)).then(writeAll));

  return {
    unsaved,
    complainOf,
    save,
    add: (call) => {
      if (call.state === PENDING) unsaved.delete(call.id);
      unsaved.set(call.id, call);
      changedSinceSave.push(call);
      save();
    },
  };
};
