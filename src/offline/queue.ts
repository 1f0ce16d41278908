// One user's unfinished calls, as one tab knows them. Storage is the truth, and news from other tabs
// says where to look. A step reads or writes the calls that have changed, never the whole queue.
import { promisifyRequest as resultOf } from "idb-keyval";
import { batch } from "../cache/batch.js";
import { NOW } from "../core/later.js";
import type { Run } from "../core/run.js";
import type { Outcome } from "../core/runtime.js";
import { type AnyState, IDLE, PENDING, withValue } from "../core/state.js";
import type { CallList } from "../features/mutations/call-list.js";
import { type Database, STORAGE_FAILED } from "./database.js";
import {
  type CallRecord,
  cloneIfPossible,
  encodeFailure,
  FORMAT,
  keysUnder,
  PRESENT_USER,
  type RecordKey,
  stateIn,
  UNREADABLE,
  type UserKey,
} from "./format.js";

/** How long a tab waits to hear why a call has gone from storage. */
const NEWS_WITHIN_MS = 500;

/** One call of a listed mutation. */
export interface QueuedCall {
  readonly id: string;
  readonly name: string;
  readonly args: unknown[];
  // Only the queue writes these five.
  /** `pending` or `failure` while it is queued. It ends as `success`, or as `idle` if discarded. */
  state: AnyState;
  place: number;
  isStored?: boolean;
  /** Another tab has removed it from storage, and has yet to say why. */
  isRemoved?: boolean;
  /** Another open tab made it, which may be running a later version of the app. */
  isFromOtherTab?: boolean | undefined;
  /** Its latest attempt in this tab. */
  run?: Run;
  /** Gives the outcome to the hook that made it, if that is still waiting. */
  tell?: ((outcome: Outcome) => void) | undefined;
  /** The list that shows it. If that has listeners, its failure need not be reported. */
  list?: CallList;
}

/** With no `id`, it says that `user` has opened the boundary. `ended` is for a call that has. */
type News = [user: UserKey, id?: string, ended?: [name: string, args: unknown[], AnyState] | false];

export interface Queue {
  /** By id, in the order in which to send them. */
  readonly calls: ReadonlyMap<string, QueuedCall>;
  /** Gives a call a new state, here at once and then in storage. `pending` puts it last. */
  readonly change: (call: QueuedCall, state: AnyState) => Promise<unknown>;
  /** Brings one call up to date with storage, or with no `id` finds those that are new. */
  readonly readAgain: (id?: string) => Promise<unknown>;
  /** Tells every tab, open now or later, whose cookie requests carry. The first call starts the news. */
  readonly announceUser: (user: UserKey) => Promise<unknown>;
  /** Ends the news, and reports each call that would not survive a reload. */
  readonly disconnect: () => void;
}

const isQueued = (state: AnyState): boolean => state === PENDING || state._tag === "failure";

const byPlace = (one: QueuedCall, other: QueuedCall): number => one.place - other.place;

/**
 * `onCall` hears, in a batch, that a call has a new state, or has left or joined `calls`. `onUser`
 * hears who last opened the boundary in any tab, whenever storage is read.
 */
export const createQueue = (
  { name: channelName, transact, report, complain, complaints }: Database,
  userKey: UserKey,
  onCall: (call: QueuedCall) => void,
  onUser: (user: UserKey) => void,
): Queue => {
  const calls = new Map<string, QueuedCall>();
  /** The calls whose latest state storage does not have yet. What it says of them is ignored. */
  const unsaved = new Map<string, QueuedCall>();
  let lastPlace = 0;
  let isFull = false;
  let channel: BroadcastChannel | undefined;
  let lastTurn: Promise<unknown> = NOW;
  let nextSave: Promise<unknown> | undefined;

  /** Runs steps one at a time, so that what a step has read is not outdated by this tab. */
  const inTurn = (step: () => unknown): Promise<unknown> =>
    (lastTurn = lastTurn.then(step).catch(report));
  const keyOf = (id: string): RecordKey => ["call", userKey, id];
  const post = (...news: News): void => channel?.postMessage(news);
  const get = <A>(key: IDBValidKey): Promise<[A | undefined] | undefined> =>
    transact((store) => resultOf<A>(store.get(key)), "readonly");

  /** After every call that this tab has heard of, whatever the clock. The fraction breaks ties. */
  const nextPlace = (): number => (lastPlace = Math.max(Date.now(), lastPlace + 1) + Math.random());

  const show = (call: QueuedCall, state = call.state): void => {
    call.state = state;
    if (isQueued(state)) calls.set(call.id, call);
    else calls.delete(call.id);
    batch(() => onCall(call));
  };

  /** Moves calls to the end, in the order of their places. */
  const moveLast = (moved: QueuedCall[]): void =>
    batch(() => {
      for (const call of moved) if (calls.delete(call.id)) onCall(call);
      for (const call of moved.sort(byPlace)) show(call);
    });

  /** Writes the calls' states in one transaction, and says whether that worked. */
  const write = async (group: QueuedCall[]): Promise<unknown> => {
    const copies = group.map((call) => ({ ...call }));
    const hasWritten = await transact(async (store) => {
      for (const { id, name, args, place, state, isStored } of copies) {
        const failure = state._tag === "failure" ? encodeFailure(state.error) : undefined;
        if (!isQueued(state)) store.delete(keyOf(id));
        // Another tab may have discarded it.
        else if (!isStored || (await resultOf(store.get(keyOf(id)))))
          store.put({ format: FORMAT, name, args, place, failure } satisfies CallRecord, keyOf(id));
      }
    });
    group.forEach((call, index) => {
      const { id, name, args, state, place, isStored } = copies[index] as QueuedCall;
      const hasEnded = !isQueued(state);
      if (hasWritten) call.isStored = true;
      else if (isStored || !hasEnded) return;
      if (call.state === state && call.place === place) unsaved.delete(id);
      const { value } = state as { value?: unknown };
      post(userKey, id, hasEnded && [name, args, withValue(state, cloneIfPossible(value))]);
    });
    return hasWritten;
  };

  const save = (): Promise<unknown> =>
    (nextSave ??= inTurn(async () => {
      nextSave = undefined;
      if (!unsaved.size) return;
      if (!isFull && (await write([...unsaved.values()]))) return;
      // No call is stored ahead of a pending one that does not fit, as any tab could then send it.
      let isHeldUp = false;
      for (const call of unsaved.values())
        if (call.state !== PENDING || !isHeldUp)
          isHeldUp = (!(await write([call])) && call.state === PENDING) || isHeldUp;
      isFull = unsaved.size > 0;
      if (!isFull && (await get(PRESENT_USER))) complaints.delete(STORAGE_FAILED);
    }));

  /** Says whether storage names a user. If it does not, it has been cleared or is failing. */
  const readUser = async (otherwise?: UserKey): Promise<boolean> => {
    const [stored] = (await get<UserKey>(PRESENT_USER)) ?? [];
    const user = stored ?? otherwise;
    // Until this tab has announced its user, storage names whoever came before.
    if (channel && user) onUser(user);
    return !!stored;
  };

  const read = async (ids: string[], isFromOtherTab?: boolean): Promise<void> => {
    // A transaction each, so that one damaged record does not hide the others.
    const found = await Promise.all(ids.map((id) => get<CallRecord>(keyOf(id))));
    const isIntact = await readUser();
    const moved = new Set<QueuedCall>();
    let firstPlace = Infinity;
    ids.forEach((id, index) => {
      const known = calls.get(id);
      if (!found[index] || unsaved.has(id)) return;
      const [record] = found[index];
      if (record === undefined) {
        if (!known || !isIntact) return;
        known.isRemoved = true;
        // No news will come if the tab that removed it closed at once.
        setTimeout(() => calls.has(id) && show(known, IDLE), NEWS_WITHIN_MS);
        return;
      }
      try {
        const state = stateIn(record);
        const { name, args, place } = record;
        if (known?.place !== place) {
          const call = known ?? { id, name, args, isStored: true, isFromOtherTab };
          moved.add(Object.assign(call, { state, place }));
          firstPlace = Math.min(firstPlace, place);
          lastPlace = Math.max(lastPlace, place);
        } else if (known.state._tag !== state._tag) show(known, state);
      } catch {
        complain(UNREADABLE, keyOf(id));
      }
    });
    if (!moved.size) return;
    for (const call of calls.values()) {
      if (unsaved.has(call.id) && call.state === PENDING) call.place = nextPlace();
      if (call.place > firstPlace) moved.add(call);
    }
    moveLast([...moved]);
  };

  const hear = ([user, id, ended]: News): unknown => {
    // Two tabs that open at once each hear the other. Storage knows which was the later.
    if (!id) return readUser(user);
    if (user !== userKey) return;
    if (!ended) return read([id], true);
    const [name, args, state] = ended;
    unsaved.delete(id);
    show(calls.get(id) ?? { id, name, args, state, place: 0 }, "value" in state ? state : IDLE);
  };

  return {
    calls,
    change: (call, state) => {
      if (state === PENDING) unsaved.delete(call.id);
      unsaved.set(call.id, call);
      if (state === PENDING) moveLast([Object.assign(call, { state, place: nextPlace() })]);
      else show(call, state);
      return save();
    },
    readAgain: (id) => {
      if (unsaved.size) save();
      return inTurn(async () => {
        if (id) return read([id]);
        const [keys = []] =
          (await transact(
            (store) => resultOf(store.getAllKeys(keysUnder("call", userKey))),
            "readonly",
          )) ?? [];
        return read((keys as RecordKey[]).map((key) => key[2]).filter((id) => !calls.has(id)));
      });
    },
    announceUser: (user) =>
      inTurn(async () => {
        channel ??= new BroadcastChannel(channelName);
        channel.onmessage = ({ data }) => inTurn(() => hear(data));
        const hasWritten = await transact(async (store) => {
          const last = `${await resultOf(store.get(PRESENT_USER))}`;
          // A user who leaves names the next, unless someone else has opened since.
          if (user !== userKey && last !== userKey) return;
          // The last user may have signed out by a page load, which no boundary saw as a change.
          if (last !== user && last !== "null") store.delete(keysUnder("value", last));
          store.put(user, PRESENT_USER);
        });
        // Full storage still deletes, and no name is better than the last user's.
        if (!hasWritten) await transact((store) => store.delete(PRESENT_USER));
        post(user);
      }),
    disconnect: () => {
      save();
      inTurn(() => {
        channel = void channel?.close();
        for (const { name, isStored } of calls.values())
          if (!isStored) report(new Error(`A call of "${name}" could not be stored, and is lost.`));
      });
    },
  };
};
