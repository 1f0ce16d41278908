// Gives one cache the saved values, saves its new ones, and keeps them showing while offline.
import { batch, changeInRender } from "../cache/batch.js";
import type { Cache, Entry, EntryEvent, Extension } from "../cache/cache.js";
import { canonicalJson } from "../cache/json.js";
import { isQuery } from "../cache/kinds.js";
import type { QueryFamily } from "../cache/query.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { expireAfter, nextMoment } from "../cache/time.js";
import type { ValueEntry } from "../cache/value-entry.js";
import { succeeded } from "../core/state.js";
import type { Edits } from "../store/arrivals.js";
import { nameOf } from "../store/names.js";
import { type CrashWatch, watchForCrashes } from "./crash-watch.js";
import { FORMAT, type ValueRecord } from "./format.js";
import type { SavedValues } from "./saved-values.js";

/** The network can come back with no `online` event, so a load that it failed is tried this often. */
const RELOAD_EVERY_MS = 30_000;

const encoded = ({ atom: { options }, cached }: ValueEntry): unknown =>
  options.encode ? options.encode(cached?.value) : cached?.value;

/** Stands for the inputs that an effect atom is known to have. It throws if one is not JSON. */
const inputsOf = ({ node }: Entry): string | undefined =>
  node
    ?.upstream()
    .map((input) =>
      input.atom.kind === "plain" ? canonicalJson([encoded(input as ValueEntry)]) : nameOf(input),
    )
    .join();

/** An app may have put an error of its own in place of `fetchJson`'s. */
const isForWantOfNetwork = (error: unknown): boolean =>
  !navigator.onLine ||
  ["NetworkError", "TimeoutError"].includes((error as { _tag?: string })?._tag as string);

export interface Reads extends Extension {
  readonly crashWatch: CrashWatch;
  /** Brings in the entries that were there before the saved values were. */
  readonly catchUp: () => void;
  /** Loads again what is stale or has failed. A load that began offline may yet fail, so it restarts. */
  readonly reconnect: () => void;
}

export const createReads = (
  cache: Cache,
  values: SavedValues,
  version: unknown,
  isUsable: (record: ValueRecord) => boolean,
): Reads => {
  const { byName, saveSoon, refuse } = values;
  const crashWatch = watchForCrashes(cache, values);
  /** The states that `byName` has been given, or has given. */
  const saved = new WeakSet<object>();
  /** The patches of families that have succeeded, for the members that have yet to be read. */
  const kept = new Set<Edits>();
  let isRestoring = false;

  const forEachQuery = (visit: (entry: QueryEntry) => unknown) => (): void =>
    batch(() => [...cache.kept].filter(isQuery).forEach(visit));

  const save = (entry: QueryEntry, event?: EntryEvent): void => {
    const name = nameOf(entry);
    const { cached, loadedAt: savedAt } = entry;
    if (!cached || !name) return;
    if (event !== "accept" && (saved.has(cached) || entry.node?.hasOtherInputs)) return;
    saved.add(cached);
    try {
      // A value that shows without having been accepted is an edit, so it has the same inputs.
      const inputs = event === "show" ? byName.get(name)?.[0].inputs : inputsOf(entry);
      const record = { format: FORMAT, version, savedAt, value: encoded(entry), inputs } as const;
      byName.set(name, [record, nextMoment()]);
      saveSoon(name);
    } catch (cause) {
      refuse(name, cause);
    }
  };

  const restore = (entry: QueryEntry): void => {
    const name = nameOf(entry) as string;
    const [record, madeAt = 0] = byName.get(name) ?? [];
    if (entry.cached || !record || !isUsable(record)) return;
    const { state, atom } = entry;
    const { decode } = atom.options;
    isRestoring = true;
    try {
      // A value that a server has sent is the better one, so it gets its chance first.
      if (!entry.isActive) entry.announce("read");
      if (record.inputs && state._tag === "pending" && entry.run?.phase !== "running")
        entry.node?.followWithoutRun?.();
      if (entry.cached || state._tag === "idle") return;
      if (record.inputs && record.inputs !== inputsOf(entry)) return;

      const restored = succeeded(decode ? decode(record.value) : record.value);
      saved.add(restored);
      batch(() =>
        entry.accept(restored, {
          arrivedAt: madeAt,
          missed: [...kept],
          loadedAt: record.savedAt,
          // A write may have followed it, whatever its `staleTime`.
          invalidatedBy: "stale",
        }),
      );
      save(entry, "show");
      if (!madeAt) crashWatch.suspect(entry);
      entry.releaseIfUnused();
    } catch (cause) {
      refuse(name, cause);
    } finally {
      isRestoring = false;
    }
  };

  /** Puts any value back in place of a failure that is about to be published, and loads again later. */
  const hideFailure = (entry: QueryEntry): void => {
    // The run may have revealed the inputs that a saved value was waiting for.
    restore(entry);
    const { run, cached } = entry;
    if (cached && !entry.node?.hasOtherInputs) entry.state = cached;
    entry.invalidatedBy ??= "stale";
    expireAfter(RELOAD_EVERY_MS, () => {
      if (entry.run === run && entry.isActive && entry.invalidatedBy) entry.load("reconnect");
    });
  };

  return {
    crashWatch,
    catchUp: forEachQuery((entry) => (entry.cached ? save(entry) : restore(entry))),
    reconnect: forEachQuery((entry) => entry.isActive && entry.isStale && entry.load("reconnect")),
    hear: (event, entry) => {
      if (isRestoring || cache.isEnded) return;
      crashWatch.hear(event, entry);
      if (!isQuery(entry)) return;
      const { state } = entry;
      if (event === "read") changeInRender(() => restore(entry));
      if (event === "accept" || event === "show") save(entry, event);
      if (event === "show" && state._tag === "failure" && isForWantOfNetwork(state.error))
        hideFailure(entry);
    },
    onChange: (target, patch) => {
      if (!patch || typeof target !== "function") return;
      kept.add(patch.call);
      // The patch would not outlast this page, so a query's saved members take it now.
      const start = `[${JSON.stringify((target as Partial<QueryFamily>).shared?.queryName)}`;
      for (const name of byName.keys())
        if (name.startsWith(start))
          cache.entryOf((target as QueryFamily)(...JSON.parse(name).slice(1))).read();
    },
  };
};
