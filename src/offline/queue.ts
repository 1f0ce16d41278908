import { promisifyRequest as resultOf } from "idb-keyval";
import { batch } from "../cache/batch.js";
import { NOW } from "../core/later.js";
import { type AnyState, IDLE, PENDING, succeeded } from "../core/state.js";
import { type Database, offlineError } from "./database.js";
import {
  type CallKey,
  type CallRecord,
  cloneIfPossible,
  decodeFailure,
  encodeFailure,
  FORMAT,
  isCallRecord,
  isData,
  isUserKey,
  keysUnder,
  PRESENT_USER,
  type UserKey,
} from "./format.js";

/** The most calls, waiting or failed, that one user may have. */
const MAX_CALLS = 10_000;

/** How long a tab waits to hear why a call has gone from storage. */
const NEWS_WITHIN_MS = 500;

/** One call of a listed mutation. Only the queue changes it. */
export interface QueuedCall {
  readonly id: string;
  readonly name: string;
  readonly args: readonly unknown[];
  /** Where it stands in storage, or 0 if it is only in this tab's memory. */
  place: number;
  /** `pending` or `failure` while it is queued. It ends as `success`, or `idle` if discarded. */
  state: AnyState;
  /** Whether storage has refused its latest state. */
  isAheadOfStorage?: boolean;
  /** Whether another open tab made it, which may be running a later version of the app. */
  isFromOtherTab?: boolean;
}

/** What the tabs of one boundary tell each other. A tab ignores a kind that it does not know. */
type News =
  | [kind: "opened", user: UserKey]
  | [kind: "stalled", user: UserKey, delay: number]
  | [kind: "changed", user: UserKey, place: number, id: string]
  | [kind: "ended", user: UserKey, id: string, record: CallRecord, state: AnyState];

export interface QueueListener {
  /** A call has a new `state`. The state `before` is `idle` for a call that is new to this tab. */
  onCall(call: QueuedCall, before: AnyState): void;
  /** `calls` has been put in the order that storage gives them. */
  onReorder(): void;
  onPresentUser(user: UserKey): void;
  /** Another tab could not reach the server, and will try again after `delay`. */
  onStalled(delay: number): void;
}

export const isQueued = (state: AnyState): boolean => state === PENDING || state._tag === "failure";

const recordOf = ({ name, args }: QueuedCall, state?: AnyState): CallRecord => ({
  format: FORMAT,
  name,
  args,
  ...(state?._tag === "failure" && { failure: encodeFailure(state.error) }),
});

const callFrom = ({ name, args }: CallRecord, id: string, place: number): QueuedCall => ({
  id,
  name,
  args,
  place,
  state: IDLE,
});

/**
 * One user's unfinished calls, as one tab knows them. Storage decides their order, and news from
 * other tabs only says where to look. Each step reads or writes one call, never the whole queue.
 */
export class Queue {
  /** By id, oldest first. */
  readonly calls = new Map<string, QueuedCall>();
  /** Who last opened the boundary in any tab, and so whose cookie a request would carry. */
  presentUser: UserKey;

  readonly #database: Database;
  readonly #listener: QueueListener;
  /** The calls that storage does not have yet, oldest first. */
  readonly #unsaved = new Set<QueuedCall>();
  /** The ids of records to leave alone: those that cannot be read, or are still to be deleted. */
  readonly #ignored = new Set<string>();
  /** No queued call has a later place. */
  #lastPlace = 0;
  /** Storage has refused a call. Until it has taken them all, it is offered one at a time. */
  #isFull = false;
  #channel: BroadcastChannel | undefined;
  #lastTurn: Promise<unknown> = NOW;

  constructor(
    database: Database,
    readonly userKey: UserKey,
    listener: QueueListener,
  ) {
    this.#database = database;
    this.#listener = listener;
    this.presentUser = userKey;
  }

  /** Lists the stored calls. It changes nothing in storage, so a render may call it. */
  restore(): Promise<unknown> {
    return this.#inTurn(() => this.#readKeys());
  }

  /** Starts to exchange news, and tells every tab, open now or later, whose cookie requests carry. */
  connect(): void {
    this.#inTurn(async () => {
      this.#channel = new BroadcastChannel(this.#database.name);
      this.#channel.onmessage = ({ data }) => this.#inTurn(() => this.#hear(data));
      await this.#announce(this.userKey);
    });
  }

  /** Tells every tab that this user has left, unless another has opened since. */
  handOver(next: UserKey): void {
    this.#inTurn(() => this.#channel && this.#announce(next, this.userKey));
  }

  /** Calls `onLost` for each call that would not survive a reload, once the last steps have ended. */
  disconnect(onLost: (call: QueuedCall) => void): void {
    this.#inTurn(() => {
      this.#channel?.close();
      this.#channel = undefined;
      for (const call of this.#unsaved) onLost(call);
    });
  }

  announceStall(delay: number): void {
    this.#post(["stalled", this.userKey, delay]);
  }

  /** It throws, and keeps nothing, if the queue is at its limit or `args` cannot be stored. */
  create(name: string, args: readonly unknown[]): QueuedCall {
    if (this.calls.size >= MAX_CALLS)
      throw offlineError(
        `"${name}" was refused, as ${MAX_CALLS} calls are unsent. Reconnect, or discard some.`,
      );
    if (!isData(args))
      throw offlineError(`IndexedDB cannot store the arguments of "${name}". Pass plain data.`);
    const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
    return { id, name, args: structuredClone(args), place: 0, state: IDLE };
  }

  /** Queues a call from `create`. */
  add(call: QueuedCall): void {
    this.#unsaved.add(call);
    this.#inTurn(() => this.#save());
    this.#show(call, PENDING);
  }

  /** Marks a queued call as failed, or as pending again. It keeps its place. */
  mark(call: QueuedCall, state: AnyState): Promise<unknown> {
    return this.#inTurn(async () => {
      if (!this.calls.has(call.id) || call.state._tag === state._tag) return;
      if (call.place) {
        const key = this.#keyOf(call);
        call.isAheadOfStorage = !(await this.#write(async (store) => {
          // Another tab may have discarded it.
          if (await resultOf(store.count(key))) store.put(recordOf(call, state), key);
        }));
        if (!this.calls.has(call.id)) return;
        this.#post(["changed", this.userKey, call.place, call.id]);
      }
      this.#show(call, state);
    });
  }

  /** Removes a call, with its `success`, or with `idle` to discard it. */
  end(call: QueuedCall, state: AnyState): Promise<unknown> {
    this.#ignored.add(call.id);
    this.#show(call, state);
    return this.#inTurn(async () => {
      if (!call.place || (await this.#write((store) => store.delete(this.#keyOf(call)))))
        this.#ignored.delete(call.id);
      const posted = state._tag === "success" ? succeeded(cloneIfPossible(state.value)) : state;
      this.#post(["ended", this.userKey, call.id, recordOf(call), posted]);
    });
  }

  /** The calls in the order in which to send them. Only the holder of the lock may ask. */
  async inOrder(): Promise<QueuedCall[]> {
    const [stored, unsaved, missing, isIntact] = await this.#inTurn(async () => {
      await this.#save();
      const unsaved = [...this.#unsaved];
      const [keys, isIntact] = await this.#readKeys();
      const stored = new Set(keys.flatMap((key) => this.calls.get(key[3]) ?? []));
      const missing = [...this.calls.values()].filter((call) => call.place && !stored.has(call));
      return [stored, unsaved, missing, isIntact] as const;
    });
    // Storage has been cleared, or is failing, so memory holds the only copy of the missing calls.
    if (!isIntact) return [...missing, ...stored, ...unsaved];
    if (missing.length) {
      // Another tab has ended them. No news will come if that tab closed at once.
      await new Promise((resume) => setTimeout(resume, NEWS_WITHIN_MS));
      await this.#inTurn(() => {
        for (const call of missing) if (this.calls.has(call.id)) this.#show(call, IDLE);
      });
    }
    return [...stored, ...unsaved];
  }

  /** Whether a call is still to be sent. It asks storage, as news may be on its way. */
  isDue(call: QueuedCall): Promise<boolean> {
    return this.#inTurn(async () => {
      const isGone = await this.#readCall(this.#keyOf(call));
      return call.state === PENDING && !(call.place && isGone);
    });
  }

  /** Runs steps one at a time, so that what a step has read is not outdated by this tab. */
  #inTurn<A>(step: () => A | Promise<A>): Promise<A> {
    const turn = this.#lastTurn.then(step);
    this.#lastTurn = turn.catch(this.#database.report);
    return turn;
  }

  async #announce(user: UserKey, inPlaceOf?: UserKey): Promise<void> {
    const hasWritten = await this.#write(async (store) => {
      if (!inPlaceOf || inPlaceOf === (await resultOf(store.get(PRESENT_USER))))
        store.put(user, PRESENT_USER);
    });
    // Full storage still deletes, and no name is better than the last user's.
    if (!hasWritten) await this.#write((store) => store.delete(PRESENT_USER));
    this.#post(["opened", user]);
  }

  #setPresentUser(user: UserKey): void {
    // Until this tab has announced its user, storage names whoever came before.
    if (!this.#channel || user === this.presentUser) return;
    this.presentUser = user;
    this.#listener.onPresentUser(user);
  }

  #keyOf({ place, id }: QueuedCall): CallKey {
    return ["call", this.userKey, place, id];
  }

  #post(news: News): void {
    this.#channel?.postMessage(news);
  }

  #show(call: QueuedCall, state: AnyState): void {
    const before = call.state;
    call.state = state;
    if (isQueued(state)) this.calls.set(call.id, call);
    else if (this.calls.delete(call.id)) this.#unsaved.delete(call);
    if (!this.calls.size) this.#lastPlace = 0;
    this.#listener.onCall(call, before);
  }

  /** A call of another tab, or of an earlier page, may be heard of after one that follows it. */
  #sort(): void {
    const before = [...this.calls.values()];
    const rank = (call: QueuedCall): number => call.place || Number.MAX_VALUE;
    const sorted = [...before].sort((one, other) => rank(one) - rank(other));
    if (sorted.every((call, index) => call === before[index])) return;
    this.calls.clear();
    for (const call of sorted) this.calls.set(call.id, call);
    this.#listener.onReorder();
  }

  #write(work: (store: IDBObjectStore) => unknown): Promise<boolean | undefined> {
    return this.#database.transact("readwrite", async (store) => {
      await work(store);
      return true;
    });
  }

  /** Also learns the present user. If storage fails or names nobody, it is not intact. */
  async #read<A>(
    ask: (store: IDBObjectStore) => IDBRequest<A>,
  ): Promise<[found: A | undefined, isIntact: boolean]> {
    const [found, user] =
      (await this.#database.transact("readonly", (store) =>
        Promise.all([resultOf(ask(store)), resultOf(store.get(PRESENT_USER))]),
      )) ?? [];
    const isIntact = isUserKey(user);
    if (isIntact) this.#setPresentUser(user);
    return [found, isIntact];
  }

  /** Lists the calls that this tab has not heard of. */
  async #readKeys(): Promise<[keys: CallKey[], isIntact: boolean]> {
    const [found = [], isIntact] = await this.#read((store) =>
      store.getAllKeys(keysUnder("call", this.userKey)),
    );
    const keys = found as CallKey[];
    const unknown = keys.filter(([, , , id]) => !this.calls.has(id) && !this.#ignored.has(id));
    // A transaction each, so that one damaged record does not hide the others.
    const records = await Promise.all(unknown.map((key) => this.#read((store) => store.get(key))));
    if (unknown.length) {
      batch(() => {
        unknown.forEach((key, index) => void this.#learn(key, records[index]?.[0]));
        this.#sort();
      });
    }
    return [keys, isIntact];
  }

  /** Brings a call up to date. It says whether another tab has removed it. */
  async #readCall(key: CallKey, isNews?: boolean): Promise<boolean> {
    const [record, isIntact] = await this.#read((store) => store.get(key));
    const isNew = !this.calls.has(key[3]);
    batch(() => {
      this.#learn(key, record, isNews);
      if (isNew && (this.#unsaved.size || key[2] < this.#lastPlace)) this.#sort();
    });
    return isIntact && record === undefined;
  }

  #learn(key: CallKey, record: unknown, isNews?: boolean): void {
    const [, , place, id] = key;
    if (record === undefined || this.#ignored.has(id)) return;
    try {
      if (!isCallRecord(record) || !(place > 0) || key.length !== 4) throw record;
      const known = this.calls.get(id);
      const call = known ?? callFrom(record, id, place);
      const state = record.failure ? decodeFailure(record.failure) : PENDING;
      if (!known && isNews) call.isFromOtherTab = true;
      this.#lastPlace = Math.max(this.#lastPlace, place);
      if (state._tag !== call.state._tag && !call.isAheadOfStorage) this.#show(call, state);
    } catch {
      this.#ignored.add(id);
      this.#database.report(
        offlineError("A stored call is damaged, or from a later release. It is kept, unsent.", key),
      );
    }
  }

  /** Stores the unsaved calls. None is stored ahead of a pending one, as any tab could send it. */
  async #save(): Promise<void> {
    for (const first of this.#unsaved) {
      const group = this.#isFull ? [first] : [...this.#unsaved];
      const lastPlace = await this.#database.transact("readwrite", async (store) => {
        // Read in the transaction that writes, so that two tabs never take the same place.
        const places = IDBKeyRange.bound(
          ["call", this.userKey, 0],
          ["call", this.userKey, Number.POSITIVE_INFINITY],
        );
        const cursor = await resultOf(store.openKeyCursor(places, "prev"));
        const lastPlace = (cursor?.key as CallKey | undefined)?.[2] ?? 0;
        group.forEach((call, index) => {
          store.add(
            recordOf(call, call.state),
            this.#keyOf({ ...call, place: lastPlace + index + 1 }),
          );
        });
        return lastPlace;
      });
      if (lastPlace === undefined) {
        this.#isFull = true;
        if (!group[1] && first.state !== PENDING) continue;
        return group[1] && this.#save();
      }
      group.forEach((call, index) => {
        call.place = this.#lastPlace = lastPlace + index + 1;
        this.#unsaved.delete(call);
        this.#post(["changed", this.userKey, call.place, call.id]);
      });
      if (this.#isFull && !this.#unsaved.size) {
        this.#isFull = false;
        this.#database.noteRecovery();
        this.#sort();
      }
    }
  }

  async #hear(news: News): Promise<void> {
    if (news[0] === "opened") {
      // Two tabs that open at once each hear the other. Storage knows which was the later.
      const [, isIntact] = await this.#read((store) => store.count(PRESENT_USER));
      if (!isIntact) this.#setPresentUser(news[1]);
    } else if (news[1] !== this.userKey) return;
    if (news[0] === "stalled") this.#listener.onStalled(news[2]);
    if (news[0] === "changed") await this.#readCall(["call", news[1], news[2], news[3]], true);
    if (news[0] === "ended") {
      const [, , id, record, state] = news;
      const ended = state._tag === "success" ? state : IDLE;
      if (isCallRecord(record)) this.#show(this.calls.get(id) ?? callFrom(record, id, 0), ended);
    }
  }
}
