// The values that servers have sent to one cache. Each waits under its atom's name until that atom is
// read, and is then offered to the entry. `verdict.ts` says whether the entry takes it.
import { batch, changeInRender } from "../cache/batch.js";
import type { Definition, Entry } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { perCache } from "../cache/per-cache.js";
import type { QueryFamily } from "../cache/query.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { DEFAULT_IDLE_TTL_MS, expireAfter, nextMoment } from "../cache/time.js";
import type { ValueEntry } from "../cache/value-entry.js";
import { later } from "../core/later.js";
import type { Success } from "../core/state.js";
import { writtenEntries } from "../graph/cells.js";
import type { PlainEntry } from "../graph/plain.js";
import { doubtInactiveNodes } from "../graph/version.js";
import type { Edits } from "../store/arrivals.js";
import { hasSharedName } from "../store/name-clashes.js";
import { nameOf } from "../store/names.js";
import { sentStamps } from "../store/sent-stamps.js";
import { setMembership } from "../store/sets.js";
import { isUnkeyedPlain } from "./entry-values.js";
import { marksOf } from "./marks.js";
import { fingerprintOf, hashOf, type Payload, type Received } from "./payload.js";
import type { SentInputs, SentSoFar } from "./sent-inputs.js";
import { isOlder, isVouchedFor, judge, type Taken } from "./verdict.js";

type Name = string | undefined;

/** A first load that is under way is left to land. */
const reload = (entry: QueryEntry): void => {
  if (entry.cached || !entry.isRunning) entry.invalidate("invalidate");
};

export const sentValuesIn = /* @__PURE__ */ perCache((cache) => {
  const unread = new Map<Name, Received>();
  const takenItems = new WeakMap<Entry, Taken>();
  const keptByName = new Map<Name, Set<Entry>>();
  /** The entries whose first readers have yet to mount. */
  const expecting = new WeakSet<Entry>();
  /** The edits of whole queries that have ended while an item was unread. */
  const missed = new Set<Edits>();
  /** The first effect atom that is offered an item brings this. */
  let inputs: SentInputs | undefined;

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

  const soFar: SentSoFar = {
    takenItems,
    nameOf,
    isSetLate: cache.hasMounted && writtenEntries(cache).some(isUnkeyedPlain),
    fingerprintNamed(name) {
      const entry = named(name)[0] ?? writtenEntries(cache).find((set) => nameOf(set) === name);
      if (!entry) return unread.has(name) ? hashOf(unread.get(name)?.value) : undefined;
      offer(entry);
      return fingerprintOf(entry as ValueEntry);
    },
  };

  /** What the app has set in the browser stays. */
  const plainTakes = (entry: Entry, item: Received): boolean =>
    !(entry as PlainEntry).isWritten && !isOlder(item, takenItems.get(entry));

  const offerToQuery = (entry: QueryEntry, item: Received, sent: Success<unknown>): void => {
    const { atom } = entry;
    const waited = Math.abs(cache.now - item.receivedAt);
    // An `idleTtl` of 0 gets the default, or the value would expire before any reader could come.
    const timeLeft = (atom.options.idleTtl || DEFAULT_IDLE_TTL_MS) - waited;
    if (timeLeft <= 0 && cache.isLongLived) return;
    const own = atom.watchInputs && (inputs ??= atom.watchInputs(cache, soFar));
    const mayDiffer = own?.mayDiffer(entry, item);
    entry.read();
    const verdict = mayDiffer ? "reload" : judge(entry, item, takenItems.get(entry));
    if (verdict === "reload") reload(entry);
    if (verdict === "reload" || !verdict) return;

    // It counts as a load, so `keepUnchanged` keeps what is equal.
    const state = atom.adopt?.(sent, entry) ?? sent;
    const taken: Taken = { ...item, markedAt: isVouchedFor(entry, item) ? item.markedAt : 0 };
    if (!taken.markedAt) sentStamps.set(state, item.stamp);
    if (verdict === "take" && entry.isRunning) entry.run?.stop();
    if (!entry.isRunning) own?.follow(entry, item);
    takenItems.set(entry, taken);
    entry.accept(state, {
      arrivedAt: item.arrivedAt,
      missed: [...missed],
      loadedAt: cache.now - (item.age ?? 0) - waited,
      // So that a later item does not stop the load that checks this one.
      invalidatedBy: entry.isRunning ? "invalidate" : undefined,
    });
    taken.cached = entry.cached;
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
      const state = !hasSharedName(entry) && item?.stateFor(entry);
      if (!item || !state) return;
      if (isQuery(entry)) offerToQuery(entry, item, state);
      else if (plainTakes(entry, item)) {
        const plain = entry as ValueEntry;
        takenItems.set(plain, item);
        // A new object with the same content would have every dependent load again.
        if (fingerprintOf(plain) !== hashOf(item.value))
          plain.accept(state, { arrivedAt: item.arrivedAt, missed: [...missed] });
      }
    });

  const hear = (event: string, entry: Entry): void => {
    const name = nameOf(entry);
    if (!name) return;
    if (event === "keep" || event === "drop")
      setMembership(keptByName, name, entry, event === "keep");
    // The store must meet each query, whether or not a value has come for it.
    if (event === "read" || event === "keep") hasSharedName(entry);
    if (event === "read" && unread.has(name)) changeInRender(() => offer(entry));
    // A microtask later, the other readers of this commit have joined too.
    if (event === "join" && expecting.has(entry)) later(() => stopExpecting(entry));
    if (event === "drop" || event === "settle") takenItems.delete(entry);
    if (event === "drop") stopExpecting(entry);
    if (event === "accept") inputs?.compare(name);
  };

  for (const entry of cache.kept) hear("keep", entry);

  return {
    unread,
    takenItems,
    hear,

    /** Stores a payload's items until their atoms are read. Atoms in use take theirs at `apply`. */
    receive({ byName, mark }: Payload, isOfDocument: boolean): void {
      const markedAt = marksOf.get(cache)?.momentIn(mark) ?? 0;
      for (const [name, sent] of byName) {
        const item: Received = {
          ...sent,
          markedAt,
          isOfDocument,
          receivedAt: cache.now,
          arrivedAt: nextMoment(),
        };
        const waiting = unread.get(name);
        // Marks order two texts better than stamps do.
        const lead = markedAt && markedAt - (waiting?.markedAt ?? 0);
        if (lead ? lead < 0 : isOlder(item, waiting)) continue;
        takeUnread(name);
        // On a server it goes with its store, and a timer would keep that alive.
        const idleTtl = cache.isLongLived ? (sent.idleTtl ?? Infinity) : Infinity;
        item.cancelExpiry = expireAfter(idleTtl || DEFAULT_IDLE_TTL_MS, () => takeUnread(name));
        unread.set(name, item);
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
          inputs?.compare(name);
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
      if (item?.payloadId !== id || item.inputs || !entry.isActive) return;
      if (!isQuery(entry))
        return !entry.overlay && plainTakes(entry, item) ? item.stateFor(entry)?.value : undefined;
      const verdict = !hasSharedName(entry) && judge(entry, item, takenItems.get(entry));
      if (!verdict || verdict === "reload") return;
      // Only the entry can put its patches on the value, so a patched one does not wait for the commit.
      return entry.overlay ? changeInRender(() => offer(entry)) : item.stateFor(entry);
    },

    onLookUp(family) {
      const query = family as QueryFamily;
      for (const { key } of [...unread.values()])
        if (Array.isArray(key) && key[0] === query.shared?.queryName)
          cache.entryOf(query(...key.slice(1))).read();
    },

    onChange(target, kept) {
      if (!unread.size) missed.clear();
      else if (kept && typeof target === "function") missed.add(kept.call);
      soFar.isSetLate ||= isUnkeyedPlain({ atom: target as Definition });
      inputs?.onChange(target);
    },

    onEnd() {
      for (const name of unread.keys()) takeUnread(name);
    },
  };
});
