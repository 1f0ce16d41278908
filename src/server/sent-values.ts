// Which value wins when a server sends one. Nothing here compares that server's clock with ours.
import { batch, changeInRender } from "../cache/batch.js";
import {
  type Cache,
  type Entry,
  type EntryEvent,
  perCache,
  type ValueEntry,
} from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { DEFAULT_IDLE_TTL_MS } from "../cache/time.js";
import { later } from "../core/later.js";
import { reloading, type Success } from "../core/state.js";
import { isWritten, writtenEntries } from "../graph/cells.js";
import { doubtInactiveNodes } from "../graph/version.js";
import { file } from "../store/sets.js";
import { nameOf, Unread } from "../store/unread.js";
import { fingerprintOf, hashOf, type Payload, type Sent } from "./payload.js";
import { SentInputs } from "./sent-inputs.js";

/** An item that has reached a cache. */
export interface Received extends Sent {
  /** By the cache's `now`. */
  readonly receivedAt: number;
  /** It comes from storage, and so is no part of a page that a server has just rendered. */
  readonly isRestored: boolean;
}

/**
 * - `take`: it shows, and nothing is fetched.
 * - `show`: it shows while the atom loads again.
 * - `reload`: the atom keeps what it has, and loads again.
 */
type Verdict = "take" | "show" | "reload" | "ignore";

/** Servers' stamps are compared only with each other. An item with no stamp is older than none. */
const isOlder = (sent: Received, than: Received): boolean =>
  !than.isRestored &&
  (sent.isRestored || Number(sent.clock) + Number(sent.at) < Number(than.clock) + Number(than.at));

/** With no time at all, no reader could ever come for a sent value. */
const patience = (idleTtl: number): number => idleTtl || DEFAULT_IDLE_TTL_MS;

/** The payloads of one cache. A value waits here until its atom is first read. */
export class SentValues {
  readonly unread = new Unread<Received>();
  /** For each entry that has not loaded since it took an item: that, and the state that it became. */
  readonly held = new WeakMap<Entry, Received & { readonly taken: Success<unknown> }>();
  readonly #cache: Cache;
  readonly #inputs: SentInputs;
  readonly #keptByName = new Map<string | undefined, Set<Entry>>();
  /** Those whose first readers have yet to mount. */
  readonly #expecting = new WeakSet<Entry>();

  constructor(cache: Cache) {
    this.#cache = cache;
    this.#inputs = new SentInputs(cache, this.held, (name) => this.#fingerprintOf(name));
    cache.extensions.push(this.unread, this.#inputs);
    for (const entry of cache.kept) this.hear("keep", entry);
  }

  /** Makes its values wait for their atoms. Those in use take theirs at `apply`. */
  receive({ byName }: Payload, storedFor?: number): void {
    const { now, isLongLived } = this.#cache;
    for (const [name, sent] of byName) {
      const age = (sent.age ?? 0) + (storedFor ?? 0);
      const item = { ...sent, age, receivedAt: now, isRestored: storedFor !== undefined };
      const waiting = this.unread.byName.get(name)?.item;
      // On a server it goes with its store, and a timer would keep that alive.
      const idleTtl = (isLongLived ? sent.idleTtl : undefined) ?? Infinity;
      if (!waiting || !isOlder(item, waiting)) this.unread.put(name, item, patience(idleTtl));
    }
    doubtInactiveNodes();
  }

  /** With `haveMounted`, the readers that the payload came with have all joined. */
  apply({ byName, failedNames = [] }: Payload, haveMounted?: boolean): void {
    batch(() => {
      for (const name of byName.keys()) {
        // An inactive entry waits for a read, as a hot reload may have replaced its atom.
        for (const entry of this.#named(name)) {
          if (entry.isActive) this.#offer(entry);
          // Not at once, as StrictMode has them join again.
          if (entry.isActive && haveMounted) later(() => this.#stopExpecting(entry));
        }
        this.#inputs.compare(name);
      }
      for (const name of failedNames) {
        Object.assign(this.unread.byName.get(name)?.item ?? {}, { invalid: true });
        for (const entry of this.#named(name)) if (isQuery(entry)) this.#reload(entry);
      }
    });
  }

  /** What an entry that is in use will show once a payload has been applied. */
  preview(entry: Entry, { id }: Payload): unknown {
    const item = this.unread.byName.get(nameOf(entry))?.item;
    if (item?.payloadId !== id || item.inputs || !entry.isActive || (entry as ValueEntry).overlay)
      return;
    if (!isQuery(entry))
      return this.#plainTakes(entry as ValueEntry, item) ? item.stateFor(entry)?.value : undefined;
    const verdict = this.#judge(entry, item);
    if (verdict === "take" || verdict === "show") return item.stateFor(entry);
  }

  hear(event: EntryEvent, entry: Entry): void {
    const name = nameOf(entry);
    if (!name) return;
    if (event === "read" && this.unread.byName.has(name)) changeInRender(() => this.#offer(entry));
    if (event === "keep" || event === "drop") file(this.#keptByName, name, entry, event === "keep");
    // A microtask later, the other readers of this commit have joined too.
    if (event === "join" && this.#expecting.has(entry)) later(() => this.#stopExpecting(entry));
    if (event === "drop" || event === "settle") this.held.delete(entry);
    if (event === "drop") this.#stopExpecting(entry);
  }

  #named(name: string | undefined): Entry[] {
    return [...(this.#keptByName.get(name) ?? [])];
  }

  /** The fingerprint of the value that an atom has, or will have. It may apply an item. */
  #fingerprintOf(name: string): number | undefined {
    const entry =
      this.#named(name)[0] ?? writtenEntries(this.#cache).find((set) => nameOf(set) === name);
    if (entry) this.#offer(entry);
    const item = this.unread.byName.get(name)?.item;
    return entry ? fingerprintOf(entry as ValueEntry) : item && hashOf(item.value);
  }

  #offer(entry: Entry): void {
    const waiting = this.unread.take(nameOf(entry));
    const sent = waiting?.item.stateFor(entry);
    if (!waiting || !sent) return;
    const { item, arrivedAt } = waiting;
    const state = this.unread.patched(entry, sent, arrivedAt);
    const plain = entry as ValueEntry;
    batch(() => {
      if (isQuery(entry)) this.#offerToQuery(entry, item, state, arrivedAt);
      else if (this.#plainTakes(plain, item)) {
        this.held.set(plain, { ...item, taken: state });
        // A new object with the same content would have every dependent load again.
        if (fingerprintOf(plain) !== hashOf(item.value)) plain.accept(state, arrivedAt);
      }
    });
  }

  #plainTakes(entry: ValueEntry, item: Received): boolean {
    const held = this.held.get(entry);
    return !isWritten(entry) && !(held && isOlder(item, held));
  }

  #offerToQuery(
    entry: QueryEntry,
    item: Received,
    state: Success<unknown>,
    arrivedAt: number,
  ): void {
    const { now, isLongLived } = this.#cache;
    const waited = Math.abs(now - item.receivedAt);
    const timeLeft = patience(entry.atom.options.idleTtl ?? DEFAULT_IDLE_TTL_MS) - waited;
    if (timeLeft <= 0 && isLongLived) return;
    const mayDiffer = this.#inputs.mayDiffer(entry, item);
    entry.read();
    const verdict = mayDiffer ? "reload" : this.#judge(entry, item);
    if (verdict === "reload") this.#reload(entry);
    if (verdict === "reload" || verdict === "ignore") return;

    if (verdict === "take" && entry.isRunning) entry.run?.stop();
    if (!entry.isRunning) this.#inputs.follow(entry, item);
    // It counts as a load, so `keepUnchanged` keeps what is equal.
    const taken = entry.atom.adopt?.(state, entry) ?? state;
    this.held.set(entry, { ...item, taken });
    entry.accept(taken, arrivedAt);
    entry.loadedAt -= (item.age ?? 0) + waited;
    if (!entry.isActive) entry.expireIn(timeLeft);
    if (entry.isRunning) entry.show(reloading(taken));
    else if (verdict === "show") entry.invalidate("invalidate");
    else if (item.isRestored) {
      if (entry.isActive && entry.isStale) entry.load("stale");
    } else if (!this.#expecting.has(entry)) {
      this.#expecting.add(entry);
      entry.expected++;
    }
  }

  #judge(entry: QueryEntry, item: Received): Verdict {
    const { cached, invalidatedBy = "stale" } = entry;
    if (!cached || entry.node?.hasOtherInputs)
      return item.invalid || this.#cache.owner.hasChanged ? "show" : "take";
    if (item.isRestored) return "ignore";
    const held = this.held.get(entry);
    // A streamed part may repeat what an earlier one has sent.
    if (
      held?.clock &&
      hashOf([held.clock, held.at, held.value]) === hashOf([item.clock, item.at, item.value])
    )
      return item.invalid ? "reload" : "ignore";
    if (held?.taken === cached && invalidatedBy === "stale") {
      if (!isOlder(item, held)) return item.invalid ? "show" : "take";
      // Only one process's stamps are sure to be in order.
      if (item.clock === held.clock) return "ignore";
    }
    return !item.invalid && fingerprintOf(entry) === hashOf(item.value) ? "ignore" : "reload";
  }

  /** A first load that is under way is left to land. */
  #reload(entry: QueryEntry): void {
    if (entry.cached || !entry.isRunning) entry.invalidate("invalidate");
  }

  #stopExpecting(entry: Entry): void {
    if (this.#expecting.delete(entry)) (entry as QueryEntry).expected--;
  }
}

export const sentValuesIn = /* @__PURE__ */ perCache((cache) => new SentValues(cache));
