// One user's unfinished calls, as one tab knows them. Storage is the truth, and news from other tabs
// says where to look. A step reads or writes the calls that have changed, never the whole queue.
import { promisifyRequest as resultOf } from "idb-keyval";
import { batch } from "../cache/batch.js";
import { NOW } from "../core/later.js";
import { type AnyState, IDLE, latestValue, PENDING, withValue } from "../core/state.js";
import { createCallSaver } from "./call-saver.js";
import {
  type CallRecord,
  DATABASE_ID,
  decodeFailure,
  type Ended,
  encodeFailure,
  keysUnder,
  type RecordKey,
  randomId,
  stateIn,
  UNREADABLE,
  type UserKey,
  type Wait,
  type WaitRecord,
} from "./format.js";
import { cloneIfPossible, copyOf } from "./plain-data.js";
import { isQueued, type QueuedCall } from "./queued-call.js";
import type { Storage } from "./storage.js";

/** How long a tab waits to hear why a call has gone from storage. */
const NEWS_WITHIN_MS = 500;

export interface Queue {
  /** By id, in the order in which to send them. */
  readonly calls: ReadonlyMap<string, QueuedCall>;
  /** The call that is to be sent next. */
  readonly firstPending: () => QueuedCall | undefined;
  /** Gives a call a new state, here at once and then in storage. `pending` puts it last. */
  readonly change: (call: QueuedCall, state: AnyState) => void;
  /** Has a pending call wait, in every tab. */
  readonly putOff: (call: QueuedCall, wait: Omit<Wait, "since" | "count">) => void;
  /** Puts a failed call last, or ends the wait of a pending one. */
  readonly retry: (call: QueuedCall) => void;
  /** Saves this tab's changes. Then it reads one call again, or with no `id` finds those that are new. */
  readonly sync: (id?: string) => Promise<unknown>;
  /** Storage is not answering, so the calls that wait to be stored are reported. */
  readonly noteOverdue: () => void;
  /** Takes another tab's news of a call. */
  readonly hear: (id: string, ended?: Ended | false) => void;
  /** Resolves once the calls that were stored at the start have been read. */
  readonly restored: Promise<unknown>;
  /** Ends the reading and saves for the last time. It reports each call that would not survive a reload. */
  readonly finish: () => Promise<unknown>;
}

/** What a queue needs of its session. */
export interface Queueing {
  /** Hears, in a batch, that a call has a new state, or has left or joined `calls`. */
  readonly onCall: (call: QueuedCall) => void;
  /** Hears that the first pending call has a new wait. */
  readonly onWait: () => void;
  /** Hears that this tab has sent a call with success, just before the call leaves storage. */
  readonly onSuccess: (call: QueuedCall, ended: Ended) => void;
  /** Deletes what matters less than a call. */
  readonly makeRoom: () => Promise<unknown>;
}

const byPlace = (one: QueuedCall, other: QueuedCall): number => one.place - other.place;

/** A call's last state as other tabs get it, and whether any reply in it is whole. */
const shareable = (state: AnyState): [AnyState, boolean] => {
  try {
    return [copyOf(state), true];
  } catch {
    return [withValue(state, cloneIfPossible(latestValue(state))), false];
  }
};

export const createQueue = (
  storage: Storage,
  userKey: UserKey,
  { onCall, onWait, onSuccess, makeRoom }: Queueing,
): Queue => {
  const { tryTo, get, post, report, complain } = storage;
  const calls = new Map<string, QueuedCall>();
  /** The calls that this tab has saved since its latest read began, so that the read is outdated. */
  const savedSinceRead = new Set<string>();
  const { unsaved, add, save, complainOf } = createCallSaver(
    storage,
    userKey,
    () => restored,
    (id) => savedSinceRead.add(id),
    makeRoom,
  );
  const waitKey = ["wait", userKey];
  let databaseId: string | undefined;
  let hasRead = false;
  let isFinished = false;
  let lastPlace = 0;
  let lastRead: Promise<unknown> = NOW;

  /** After every call that this tab has heard of, whatever the clock. The fraction breaks ties. */
  const nextPlace = (): number => (lastPlace = Math.max(Date.now(), lastPlace + 1) + Math.random());

  const firstPending = (): QueuedCall | undefined => {
    for (const call of calls.values()) if (call.state === PENDING && !call.isRemoved) return call;
  };

  const show = (call: QueuedCall, state = call.state): void => {
    call.state = state;
    if (isQueued(call)) calls.set(call.id, call);
    else calls.delete(call.id);
    batch(() => onCall(call));
  };

  /** Moves calls to the end, in the order of their places. */
  const moveLast = (moved: QueuedCall[]): void =>
    batch(() => {
      for (const call of moved) if (calls.delete(call.id)) onCall(call);
      for (const call of moved.sort(byPlace)) show(call);
    });

  const showAndSave = (call: QueuedCall, state: AnyState): void => {
    call.state = state;
    add(call);
    if (state !== PENDING) show(call);
    else moveLast([Object.assign(call, { place: nextPlace(), wait: undefined })]);
  };

  /** Takes in what was read of one call. It gives the call if that is new, or has a new place. */
  const takeRecord = (id: string, record: CallRecord | undefined): QueuedCall | void => {
    const known = calls.get(id);
    if (record === undefined) {
      if (!known) return;
      known.isRemoved = true;
      // No news will come if the tab that removed it closed at once.
      setTimeout(() => calls.has(id) && show(known, IDLE), NEWS_WITHIN_MS);
      return;
    }
    try {
      const state = stateIn(record);
      const { name, args, place, firstPlace } = record;
      const call = known ?? { id, name, args, state, place: 0 };
      Object.assign(call, { storedArgs: args, isStored: true, isRemoved: false });
      if (call.place !== place)
        return Object.assign(call, { state, place, firstPlace, wait: undefined });
      if (call.state._tag !== state._tag) show(call, state);
    } catch {
      complain(UNREADABLE, ["call", userKey, id]);
    }
  };

  const takeWait = (wait: WaitRecord): void => {
    const call = firstPending();
    if (call?.place !== wait.place || !(wait.count > (call.wait?.count ?? 0))) return;
    call.wait = { ...wait, error: decodeFailure(wait.error) };
    onWait();
  };

  /** The database has been cleared, so the calls that are missing from it have not ended. */
  const storeAgain = (): void => {
    for (const call of calls.values())
      if (!call.isRemoved) add(Object.assign(call, { isStored: false, storedArgs: undefined }));
  };

  const giveDatabaseAnId = async (): Promise<string | undefined> =>
    (
      await storage.callsDatabase
        .transact<[string]>(async (store) => {
          if (!(await resultOf(store.get(DATABASE_ID)))) store.put(randomId(), DATABASE_ID);
          return [store.get(DATABASE_ID)];
        })
        .catch(() => [])
    )[0];

  const findNewIds = async (): Promise<string[]> => {
    const [keys = []] =
      (await tryTo<[RecordKey[]]>(
        (store) => [store.getAllKeys(keysUnder("call", userKey))],
        "readonly",
      )) ?? [];
    return keys.map((key) => key[2]).filter((id) => !calls.has(id));
  };

  const read = async (onlyId?: string): Promise<void> => {
    savedSinceRead.clear();
    const ids = onlyId ? [onlyId] : await findNewIds();
    // A transaction each, so that one damaged record does not hide the others.
    const found = await Promise.all(ids.map((id) => get<[CallRecord?]>(["call", userKey, id])));
    // The id is asked for only now, so that it tells of a clearing at any time before.
    const marks = await get<[string?, WaitRecord?]>(DATABASE_ID, waitKey);
    if (!marks || isFinished) return;
    const [storedId, wait] = marks;
    // Full storage may have refused an id. Nothing then shows that the database is still the same.
    if (hasRead && !(storedId && storedId === databaseId)) storeAgain();

    const moved = new Set<QueuedCall>();
    let firstMoved = Infinity;
    ids.forEach((id, index) => {
      if (!found[index] || unsaved.has(id) || savedSinceRead.has(id)) return;
      const call = takeRecord(id, found[index][0]);
      if (!call) return;
      moved.add(call);
      call.isFromOtherTab ??= hasRead;
      firstMoved = Math.min(firstMoved, call.place);
      lastPlace = Math.max(lastPlace, call.place);
    });
    for (const call of moved.size ? calls.values() : []) {
      // A call that was made before storage had been read goes after those that were there.
      if (!hasRead && unsaved.has(call.id)) call.place = nextPlace();
      if (call.place > firstMoved) moved.add(call);
    }
    hasRead = true;
    moveLast([...moved]);
    databaseId = storedId ?? (await giveDatabaseAnId());
    if (wait) takeWait(wait);
  };

  /** Reads take turns, so that an earlier one never lands on a later. */
  const readInTurn = (id?: string): Promise<unknown> =>
    (lastRead = lastRead.then(() => read(id)).catch(report));
  const restored = readInTurn();

  const putOff: Queue["putOff"] = (call, given) => {
    const wait = (call.wait = { ...given, since: Date.now(), count: (call.wait?.count ?? 0) + 1 });
    const record: WaitRecord = { ...wait, error: encodeFailure(wait.error), place: call.place };
    onWait();
    if (call.isStored)
      storage.callsDatabase
        .transact((store) => void store.put(record, waitKey))
        // Without it, other tabs merely keep waits of their own.
        .then(() => post(userKey, call.id, false), Boolean);
  };

  return {
    calls,
    firstPending,
    putOff,
    restored,
    change: (call, state) => {
      showAndSave(call, state);
      if (isQueued(call)) return;
      const ended: Ended = [call.name, call.args, ...shareable(state)];
      if (state !== IDLE) onSuccess(call, ended);
      post(userKey, call.id, ended);
    },
    retry: (call) => {
      if (call.state !== PENDING) {
        call.firstPlace ??= call.place;
        showAndSave(call, PENDING);
      } else if (call.wait) putOff(call, { error: call.wait.error, ms: 0 });
    },
    sync: (id) => save().then(() => readInTurn(id)),
    noteOverdue: () => {
      storage.complainOfFailure();
      for (const call of unsaved.values()) complainOf(call);
    },
    hear: (id, ended) => {
      if (!ended) return void readInTurn(id);
      const [name, args, state, hasWholeReply] = ended;
      // This tab deletes it too, in case it has stored the call again after a clearing.
      const call: QueuedCall = calls.get(id) ?? { id, name, args, state, place: 0 };
      call.wait = undefined;
      call.lacksReply = !hasWholeReply;
      showAndSave(call, "value" in state ? state : IDLE);
    },
    finish: async () => {
      isFinished = true;
      await save();
      for (const { name, isStored } of calls.values())
        if (!isStored) report(new Error(`A call of "${name}" could not be stored, and is lost.`));
    },
  };
};
