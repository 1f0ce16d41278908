// Which value wins when a server sends one. Nothing here compares that server's clock with ours.
import { batch, changeInRender } from "../cache/batch.js";
import type { Entry } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { perCache } from "../cache/per-cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { DEFAULT_IDLE_TTL_MS, expireAfter, nextMoment } from "../cache/time.js";
import type { ValueEntry } from "../cache/value-entry.js";
import { later } from "../core/later.js";
import type { Success } from "../core/state.js";
import { writtenEntries } from "../graph/cells.js";
import type { PlainEntry } from "../graph/plain.js";
import { doubtInactiveNodes } from "../graph/version.js";
import type { Edits } from "../store/arrivals.js";
import { nameOf } from "../store/names.js";
import { setMembership } from "../store/sets.js";
import { vouchers } from "./marks.js";
import { fingerprintOf, hashOf, type Payload, type Sent } from "./payload.js";
import { createSentInputs } from "./sent-inputs.js";

/** An item that has reached a cache. */
export interface Received extends Sent {
  /** By the cache's `now`. */
  readonly receivedAt: number;
  /** By `nextMoment`. */
  readonly arrivedAt: number;
  readonly cancelExpiry: (() => void) | undefined;
  /** A later text may say that it is out of date. */
  invalid?: boolean | undefined;
  /** The state that an entry has cached for this item. */
  taken?: Success<unknown>;
  /** The moment of the mark that vouched for it, when it was last judged. */
  vouchedAt?: number | undefined;
}

type Name = string | undefined;

/**
 * - `take`: it shows, and nothing is fetched.
 * - `show`: it shows while the atom loads again.
 * - `reload`: the atom keeps what it has, and loads again.
 * - `undefined`: nothing changes.
 */
type Verdict = "take" | "show" | "reload" | undefined;

/** Servers' stamps are compared only with each other. */
const isOlder = (sent: Sent, than: Sent | undefined): boolean => sent.stamp < Number(than?.stamp);

/** A first load that is under way is left to land. */
const reload = (entry: QueryEntry): void => {
  if (entry.cached || !entry.isRunning) entry.invalidate("invalidate");
};

/**
 * Decides what an entry does with an item. `lastTaken` is the item that the entry last took, unless
 * it has loaded since.
 */
const judge = (entry: ValueEntry, item: Received, lastTaken: Received | undefined): Verdict => {
  if (!isQuery(entry))
    return (entry as PlainEntry).isWritten || isOlder(item, lastTaken) ? undefined : "take";
  const { cached, invalidatedBy = "stale" } = entry;
  const { invalid } = item;
  const vouchedAt = (item.vouchedAt = vouchers.get(entry.cache)?.(entry, item));
  if (vouchedAt && vouchedAt > (lastTaken?.vouchedAt ?? 0)) return invalid ? "show" : "take";
  if (!cached || entry.node?.hasOtherInputs)
    return invalid || entry.cache.owner.hasChanged ? "show" : "take";
  if (item.isRestored) return;
  // A streamed part may repeat what an earlier one has sent.
  const isRepeat =
    lastTaken?.stamp === item.stamp && hashOf(lastTaken.value) === hashOf(item.value);
  if (!isRepeat && lastTaken?.taken === cached && invalidatedBy === "stale") {
    if (!isOlder(item, lastTaken)) {
      if (vouchedAt === lastTaken.vouchedAt) return invalid ? "show" : "take";
    }
    // Only one process's stamps are sure to be in order.
    else if (item.clock === lastTaken.clock) return;
  }
  if (invalid || !(isRepeat || fingerprintOf(entry) === hashOf(item.value))) return "reload";
};

/** The payloads of one cache. */
export const sentValuesIn = /* @__PURE__ */ perCache((cache) => {
  /** An item waits here until its atom is first read. */
  const unread = new Map<Name, Received>();
  /** For each entry that has not loaded since it took an item, that item. */
  const takenItems = new WeakMap<Entry, Received>();
  const keptByName = new Map<Name, Set<Entry>>();
  /** The entries whose first readers have yet to mount. */
  const expecting = new WeakSet<Entry>();
  /** The edits that have ended while an item was unread. */
  const kept = new Set<Edits>();

  const named = (name: Name): Entry[] => [...(keptByName.get(name) ?? [])];

  const takeUnread = (name: Name): Received | undefined => {
    const item = unread.get(name);
    item?.cancelExpiry?.();
    unread.delete(name);
    return item;
  };

  const stopExpecting = (entry: Entry): void => {
    if (expecting.delete(entry)) (entry as QueryEntry).expectedReaders--;
  };

  /**
   * The callback gives the fingerprint that an atom has, or will have once its item is read. To
   * find out, it may give the atom that item.
   */
  const inputs = createSentInputs(cache, takenItems, (name) => {
    const entry = named(name)[0] ?? writtenEntries(cache).find((set) => nameOf(set) === name);
    if (!entry) return unread.has(name) ? hashOf(unread.get(name)?.value) : undefined;
    offer(entry);
    return fingerprintOf(entry as ValueEntry);
  });

  const offerToQuery = (entry: QueryEntry, item: Received, state: Success<unknown>): void => {
    const waited = Math.abs(cache.now - item.receivedAt);
    // An `idleTtl` of 0 gets the default, or the value would expire before any reader could come.
    const timeLeft = (entry.atom.options.idleTtl || DEFAULT_IDLE_TTL_MS) - waited;
    if (timeLeft <= 0 && cache.isLongLived) return;
    const mayDiffer = inputs.mayDiffer(entry, item);
    entry.read();
    const verdict = mayDiffer ? "reload" : judge(entry, item, takenItems.get(entry));
    if (verdict === "reload") reload(entry);
    if (verdict === "reload" || !verdict) return;

    if (verdict === "take" && entry.isRunning) entry.run?.stop();
    if (!entry.isRunning) inputs.follow(entry, item);
    takenItems.set(entry, item);
    // It counts as a load, so `keepUnchanged` keeps what is equal.
    entry.accept(entry.atom.adopt?.(state, entry) ?? state, {
      arrivedAt: item.arrivedAt,
      missed: [...kept],
      loadedAt: cache.now - (item.age ?? 0) - waited,
      // So that a later item does not stop the load that checks this one.
      invalidatedBy: entry.isRunning ? "invalidate" : undefined,
    });
    item.taken = entry.cached as Success<unknown>;
    if (!entry.isActive) entry.expireIn(timeLeft);
    if (entry.isRunning) return;
    if (verdict === "show") entry.invalidate("invalidate");
    else if (item.isRestored) {
      if (entry.isActive && entry.isStale) entry.load("stale");
    } else if (!expecting.has(entry)) {
      expecting.add(entry);
      entry.expectedReaders++;
    }
  };

  /** Gives an entry the item that is waiting for it, if that wins. */
  const offer = (entry: Entry): void =>
    batch(() => {
      const item = takeUnread(nameOf(entry));
      const state = item?.stateFor(entry);
      if (!item || !state) return;
      const plain = entry as ValueEntry;
      if (isQuery(entry)) offerToQuery(entry, item, state);
      else if (judge(plain, item, takenItems.get(plain))) {
        takenItems.set(plain, item);
        // A new object with the same content would have every dependent load again.
        if (fingerprintOf(plain) !== hashOf(item.value))
          plain.accept(state, { arrivedAt: item.arrivedAt, missed: [...kept] });
      }
    });

  for (const entry of cache.kept) setMembership(keptByName, nameOf(entry), entry, !!nameOf(entry));

  return {
    unread,
    takenItems,

    /** Stores a payload's items until their atoms are read. Atoms in use take theirs at `apply`. */
    receive({ byName }: Payload): void {
      for (const [name, sent] of byName) {
        if (isOlder(sent, unread.get(name))) continue;
        takeUnread(name);
        // On a server it goes with its store, and a timer would keep that alive.
        const idleTtl = cache.isLongLived ? (sent.idleTtl ?? Infinity) : Infinity;
        unread.set(name, {
          ...sent,
          receivedAt: cache.now,
          arrivedAt: nextMoment(),
          cancelExpiry: expireAfter(idleTtl || DEFAULT_IDLE_TTL_MS, () => takeUnread(name)),
        });
      }
      doubtInactiveNodes();
    },

    /**
     * Offers a payload's items to the atoms that are in use. `haveMounted` says that the readers
     * which came with the payload have all joined.
     */
    apply: ({ byName, failedNames = [] }: Payload, haveMounted?: boolean): void =>
      batch(() => {
        for (const name of byName.keys()) {
          for (const entry of named(name)) {
            // An inactive entry waits for a read, as a hot reload may have replaced its atom.
            if (!entry.isActive) continue;
            offer(entry);
            // Wait a microtask, because StrictMode has the readers join again.
            if (haveMounted) later(() => stopExpecting(entry));
          }
          inputs.compare(name);
        }
        for (const name of failedNames) {
          const item = unread.get(name);
          if (item) item.invalid = true;
          for (const entry of named(name)) if (isQuery(entry)) reload(entry);
        }
      }),

    /** What an entry that is in use will show once a payload has been applied. */
    preview(entry: ValueEntry, { id }: Payload): unknown {
      const item = unread.get(nameOf(entry));
      if (item?.payloadId !== id || item.inputs || !entry.isActive || entry.overlay) return;
      const verdict = judge(entry, item, takenItems.get(entry));
      if (verdict === "reload" || !verdict) return;
      return isQuery(entry) ? item.stateFor(entry) : item.stateFor(entry)?.value;
    },

    hear(event, entry) {
      const name = nameOf(entry);
      if (!name) return;
      if (event === "read" && unread.has(name)) changeInRender(() => offer(entry));
      if (event === "keep" || event === "drop")
        setMembership(keptByName, name, entry, event === "keep");
      // A microtask later, the other readers of this commit have joined too.
      if (event === "join" && expecting.has(entry)) later(() => stopExpecting(entry));
      if (event === "drop" || event === "settle") takenItems.delete(entry);
      if (event === "drop") stopExpecting(entry);
      if (event === "accept") inputs.compare(name);
    },

    onChange(target, patch) {
      if (!unread.size) kept.clear();
      else if (patch && typeof target === "function") kept.add(patch.call);
      inputs.onChange(target);
    },

    onEnd() {
      for (const name of unread.keys()) takeUnread(name);
    },
  };
});
