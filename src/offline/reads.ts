// Joins the saved values to one cache. It gives an entry its stored value, saves the entry's new ones,
// and keeps them on show while the network is away.
import { batch } from "../cache/batch.js";
import type { Cache, Entry, Extension, Origin } from "../cache/cache.js";
import { canonicalJson } from "../cache/json.js";
import { isQuery } from "../cache/kinds.js";
import type { Member } from "../cache/query.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { expireAfter, nextMoment } from "../cache/time.js";
import type { ValueEntry } from "../cache/value-entry.js";
import { succeeded } from "../core/state.js";
import { hasSharedName } from "../store/name-clashes.js";
import { nameOf } from "../store/names.js";
import { sentStamps } from "../store/sent-stamps.js";
import { type CrashWatch, watchForCrashes } from "./crash-watch.js";
import { changedAtOf, FORMAT, type ValueRecord } from "./format.js";
import { encodeFor, prefixFor } from "./missed-edits.js";
import type { Patiently } from "./patience.js";
import type { ValueSaver } from "./value-saver.js";

/** The network can come back with no `online` event, so a load that it failed is tried this often. */
const RELOAD_EVERY_MS = 30_000;

/** What reads need of their session. */
export interface Reading {
  readonly version: unknown;
  /** Values may be read once this resolves. No value must show without the stored calls' patches. */
  readonly ready: Promise<unknown>;
  readonly patiently: Patiently;
  readonly isForWantOfNetwork: (error: unknown) => unknown;
  /** `hiddenErrors` has changed. */
  readonly onHidden: () => void;
}

export interface Reads extends Extension {
  readonly crashWatch: CrashWatch;
  /** The failure that each entry in use is hiding. */
  readonly hiddenErrors: ReadonlyMap<Entry, unknown>;
  /** Loads what has failed or is known to be old. A load that began offline may yet fail, so it restarts. */
  readonly reconnect: () => void;
  /** Saves the values that are in use again, after storage has lost them. */
  readonly saveInUse: () => void;
  /** Leaves the cache alone from now on. */
  readonly leave: () => void;
}

/** How an entry's value stands to storage. */
interface Link {
  /** The state that storage has been given, or has given. */
  state?: object | undefined;
  /** The moment at which the entry's value came to this page. */
  arrivedAt: number;
  /** Stands for the inputs that the value was made from. */
  inputs?: string | undefined;
  /** The server's time for a sent value. That is not saved until storage is known to have no later one. */
  sentAt?: number | undefined;
  /** What was last read, if the entry has not taken it. It may show if a load finds no network. */
  spare?: ValueRecord | undefined;
  /** The read that is under way. */
  lookUp?: Promise<unknown> | undefined;
}

const encoded = ({ atom, cached }: ValueEntry): unknown => encodeFor(atom, cached?.value);

/** Stands for the inputs that an effect atom is known to have. It throws if one is not JSON. */
const inputsOf = ({ node }: Entry): string | undefined =>
  node
    ?.upstream()
    .map((input) =>
      input.atom.kind === "plain" ? canonicalJson([encoded(input as ValueEntry)]) : nameOf(input),
    )
    .join();

/** Whether an entry has a value, and one that was made from the inputs that it has now. */
const hasOwnValue = ({ cached, node }: QueryEntry): boolean => !!cached && !node?.hasOtherInputs;

export const createReads = (
  cache: Cache,
  { values, edits }: ValueSaver,
  { version, ready, patiently, isForWantOfNetwork, onHidden }: Reading,
): Reads => {
  const links = new WeakMap<Entry, Link>();
  const hiddenErrors = new Map<Entry, unknown>();
  /** The entries whose values are to be read together, by name, and the end of that read. */
  let nextRead: [Map<string, QueryEntry[]>, Promise<unknown>] | undefined;
  let hasLeft = false;

  const linkOf = (entry: Entry): Link =>
    links.get(entry) ?? (links.set(entry, { arrivedAt: nextMoment() }).get(entry) as Link);

  /** Does something with an entry's stored value, if it may have one. Whatever throws, drops that value. */
  const withName = (entry: QueryEntry, work: (name: string, link: Link) => unknown): void => {
    const name = nameOf(entry);
    if (!name || hasLeft || cache.isEnded) return;
    try {
      if (hasSharedName(entry)) values.remove(prefixFor((entry.atom as Member).queryName));
      else work(name, linkOf(entry));
    } catch (cause) {
      values.refuse(name, cause);
    }
  };

  const save = (entry: QueryEntry): void =>
    withName(entry, (name, link) => {
      const { cached, loadedAt: savedAt } = entry;
      if (!cached || link.sentAt) return;
      link.state = cached;
      const record = {
        format: FORMAT,
        version,
        savedAt,
        value: encoded(entry),
        inputs: (link.inputs ??= inputsOf(entry)),
      } as const;
      edits.save(name, record, link.arrivedAt);
    });

  const crashWatch = watchForCrashes(cache, values.remove, save);

  /** An entry has taken a whole new value that did not come from storage. */
  const noteValue = (entry: QueryEntry, origin?: Origin): void =>
    withName(entry, (_name, link) => {
      link.arrivedAt = origin?.arrivedAt ?? nextMoment();
      link.inputs = inputsOf(entry);
      link.sentAt = entry.cached && sentStamps.get(entry.cached);
      link.spare = undefined;
      if (link.sentAt) lookUp(entry);
      else save(entry);
    });

  /** Gives an entry its spare record, if that was made from the inputs that the entry has. */
  const restore = (entry: QueryEntry): void =>
    withName(entry, (name, link) => {
      const { spare } = link;
      const { state } = entry;
      if (!spare || state._tag === "idle") return;
      if (spare.inputs && state._tag === "pending" && entry.run?.phase !== "running")
        entry.node?.followWithoutRun?.();
      if (spare.inputs && spare.inputs !== inputsOf(entry)) return;
      const [value, arrivedAt] = edits.open(entry.atom, name, spare);
      const restored = succeeded(value);
      links.set(entry, { state: restored, arrivedAt, inputs: spare.inputs });
      // A write may have followed it, whatever its `staleTime`.
      entry.accept(restored, { arrivedAt, loadedAt: spare.savedAt, invalidatedBy: "stale" });
      // Storage has answered only after the load had failed.
      if ("error" in state) entry.show(state);
      crashWatch.suspect(entry);
      entry.releaseIfUnused();
    });

  const onRead = (entry: QueryEntry, record: ValueRecord | undefined): void =>
    withName(entry, (_name, link) => {
      // A value that a server has sent is the better one, so it gets its chance first.
      if (!entry.isActive && !entry.cached) entry.announce("read");
      if (!entry.cached) {
        link.spare = record;
        restore(entry);
      } else if (!link.sentAt) return;
      else if (
        record &&
        changedAtOf(record) > link.sentAt &&
        JSON.stringify(record.value) !== JSON.stringify(encoded(entry))
      ) {
        // The page may be an old one, from a cache. The clocks may be wrong too, so the server decides.
        link.spare = record;
        if (!entry.isRunning) entry.invalidate("invalidate");
      } else {
        link.sentAt = link.spare = undefined;
        save(entry);
      }
    });

  /** Reads an entry's stored value, in one transaction with the others that are asked for by then. */
  const lookUp = (entry: QueryEntry): void =>
    withName(entry, (name, link) => {
      if (link.lookUp || (entry.cached && !link.sentAt)) return;
      if (!nextRead) {
        const asked = new Map<string, QueryEntry[]>();
        const read = ready.then(() => {
          nextRead = undefined;
          return values.read([...asked.keys()], (found, record) => {
            for (const each of asked.get(found) ?? []) {
              onRead(each, record);
              linkOf(each).lookUp = undefined;
            }
          });
        });
        nextRead = [asked, patiently(read.catch(cache.env.report))];
      }
      const [asked, read] = nextRead;
      asked.set(name, [...(asked.get(name) ?? []), entry]);
      link.lookUp = read;
    });

  /** Puts any value back in place of a failure that is about to be published, and loads again later. */
  const hideFailure = (entry: QueryEntry, error: unknown): void => {
    // The run may have revealed the inputs that a stored value was waiting for.
    restore(entry);
    const { run, cached } = entry;
    if (cached && hasOwnValue(entry)) {
      entry.show(cached);
      if (entry.isActive) hiddenErrors.set(entry, error);
      onHidden();
    }
    entry.markStale(entry.invalidatedBy ?? "stale");
    expireAfter(RELOAD_EVERY_MS, () => {
      if (entry.run === run && entry.isActive && entry.invalidatedBy) entry.load("reconnect");
    });
  };

  const queries = (): QueryEntry[] => [...cache.kept].filter(isQuery);

  const reads: Reads = {
    crashWatch,
    hiddenErrors,
    reconnect: () => {
      for (const entry of queries()) {
        const isInDoubt = entry.invalidatedBy || entry.isRunning || "error" in entry.state;
        if (entry.isActive && entry.isStale && isInDoubt) entry.load("reconnect");
      }
    },
    saveInUse: () => {
      for (const entry of queries()) if (entry.isActive && hasOwnValue(entry)) save(entry);
    },
    hear: (event, entry, origin) => {
      if (cache.isEnded) return;
      crashWatch.hear(event, entry);
      if (!isQuery(entry)) return;
      const { state, cached } = entry;
      const hasFailed = event === "show" && state._tag === "failure";
      const isOver =
        hasFailed ||
        event === "accept" ||
        event === "release" ||
        (event === "show" && state._tag === "idle");
      if (isOver && hiddenErrors.delete(entry)) onHidden();
      if (event === "read" && !cached) lookUp(entry);
      if (event === "drop") links.delete(entry);
      const isNew = cached !== links.get(entry)?.state;
      // A load that changes nothing still makes the stored value younger.
      if (event === "accept" && (isNew || origin?.loadedAt === undefined)) noteValue(entry, origin);
      // A value that shows without having been accepted has been edited.
      if (event === "show" && isNew && hasOwnValue(entry)) save(entry);
      if (hasFailed && isForWantOfNetwork(state.error)) hideFailure(entry, state.error);
    },
    onChange: (target, kept) =>
      kept && edits.add(target, kept.updater, (arrivedAt) => !kept.call.mayBeIn(arrivedAt)),
    leave: () => {
      hasLeft = true;
      // Readers that go along with their cache have not crashed.
      crashWatch.onTrial.clear();
      cache.extensions.splice(cache.extensions.indexOf(reads), 1);
    },
  };

  cache.extensions.push(reads);
  cache.beforeLoad = (entry, closed) => {
    lookUp(entry as QueryEntry);
    return links.get(entry)?.lookUp?.then(() => closed);
  };
  batch(() => {
    for (const entry of queries()) (hasOwnValue(entry) ? noteValue : lookUp)(entry);
  });
  return reads;
};
