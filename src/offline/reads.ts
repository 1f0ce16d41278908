import { batch, changeInRender } from "../cache/batch.js";
import type {
  Cache,
  Entry,
  EntryEvent,
  Extension,
  Patch,
  Target,
  ValueEntry,
} from "../cache/cache.js";
import { canonicalJson } from "../cache/json.js";
import { isQuery } from "../cache/kinds.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { expireAfter } from "../cache/time.js";
import { later } from "../core/later.js";
import { reloading, type Success, succeeded } from "../core/state.js";
import { editFor } from "../store/changes.js";
import { file } from "../store/sets.js";
import { nameOf } from "../store/unread.js";
import { CrashWatch } from "./crash-watch.js";
import { decoded, encoded, type SavedValues } from "./saved-values.js";

/** The network can come back with no `online` event, so a load that it failed is tried this often. */
const RELOAD_EVERY_MS = 30_000;

/** Stands for the inputs that an effect atom is known to have. It throws if one is not JSON. */
const inputsOf = (entry: Entry): string => {
  const inputs = (entry.node?.upstream() ?? []).map((input) =>
    input.atom.kind === "plain"
      ? canonicalJson([encoded(input.atom, (input as ValueEntry).cached?.value)])
      : (nameOf(input) ?? ""),
  );
  return inputs.join();
};

/** An app may have put an error of its own in place of `fetchJson`'s. */
const isForWantOfNetwork = (error: unknown): boolean =>
  navigator.onLine === false ||
  ["NetworkError", "TimeoutError"].includes((error as { _tag?: string })?._tag as string);

/** Gives one cache the saved values, saves its new ones, and keeps them showing while offline. */
export class Reads implements Extension {
  readonly crashWatch: CrashWatch;
  readonly #cache: Cache;
  readonly #values: SavedValues;
  /** For each entry, its value as it was last saved or restored. */
  readonly #lastSaved = new WeakMap<Entry, Success<unknown>>();
  /** The patches of families that have succeeded, for the members that have yet to be read. */
  readonly #keptEdits = new Map<Target | undefined, Set<Patch>>();
  #isRestoring = false;

  constructor(cache: Cache, values: SavedValues) {
    this.#cache = cache;
    this.#values = values;
    this.crashWatch = new CrashWatch(cache, values);
  }

  /** Brings in the entries that were there before the saved values were. */
  catchUp(): void {
    batch(() => {
      for (const entry of [...this.#cache.kept].filter(isQuery)) {
        this.#restore(entry);
        this.#save(entry, true);
      }
    });
  }

  /** Loads again what is stale or has failed. A load that began offline may yet fail, so it restarts. */
  reconnect(): void {
    batch(() => {
      for (const entry of [...this.#cache.kept].filter(isQuery))
        if (entry.isActive && entry.isStale) entry.load("reconnect");
    });
  }

  hear(event: EntryEvent, entry: Entry): void {
    if (this.#isRestoring || this.#cache.isEnded) return;
    this.crashWatch.hear(event, entry);
    if (!isQuery(entry)) return;
    if (event === "read") changeInRender(() => this.#restore(entry));
    if (event === "accept" || event === "show") this.#save(entry, event === "accept");
    if (event === "show" && entry.state._tag === "failure") this.#hideFailure(entry, entry.state);
  }

  onChange(target: Target, kept?: Patch): void {
    if (kept && typeof target === "function") file(this.#keptEdits, target, kept, true);
  }

  #save(entry: QueryEntry, isLoaded: boolean): void {
    const { cached } = entry;
    if (!cached || !nameOf(entry) || cached === this.#lastSaved.get(entry)) return;
    if (!isLoaded && entry.node?.hasOtherInputs) return;
    this.#lastSaved.set(entry, cached);
    try {
      this.#values.set(entry, cached.value, entry.loadedAt, isLoaded ? inputsOf(entry) : undefined);
    } catch (cause) {
      this.#values.drop(nameOf(entry) as string, cause);
    }
  }

  #restore(entry: QueryEntry): void {
    const saved = !entry.cached && !this.#isRestoring && this.#values.get(entry);
    if (!saved) return;
    const { record, madeAt } = saved;
    const { state, atom } = entry;
    this.#isRestoring = true;
    try {
      // A value that a server has sent is the better one, so it gets its chance first.
      if (!entry.isActive) entry.announce("read");
      if (record.inputs && state._tag === "pending" && entry.run?.phase !== "running")
        entry.node?.followWithoutRun?.();
      if (entry.cached || state._tag === "idle") return;
      if (record.inputs && record.inputs !== inputsOf(entry)) return;

      let value = decoded(atom, record.value);
      for (const { target, updater, call } of this.#keptEdits.get(atom.family) ?? [])
        if (!call.mayBeIn(madeAt)) value = editFor(target, updater, entry)(value);
      const restored = succeeded(value);
      this.#lastSaved.set(entry, restored);
      batch(() => {
        entry.accept(restored, madeAt);
        entry.loadedAt = record.savedAt;
        // A write may have followed it, whatever its `staleTime`.
        entry.invalidatedBy = "stale";
        if (entry.isRunning) entry.show(reloading(restored));
      });
      if (!madeAt) this.crashWatch.add(entry);
      entry.releaseIfUnused();
    } catch (cause) {
      // This may be a render, and `onError` may set state.
      later(() => this.#values.drop(nameOf(entry) as string, cause));
    } finally {
      this.#isRestoring = false;
    }
  }

  /** Puts the entry's value back in place of a failure that it is about to publish. */
  #hideFailure(entry: QueryEntry, { error }: { readonly error: unknown }): void {
    if (!isForWantOfNetwork(error)) return;
    // The run may have revealed the inputs that a saved value was waiting for.
    this.#restore(entry);
    if (!entry.cached || entry.node?.hasOtherInputs) return;
    const { run } = entry;
    entry.state = entry.cached;
    entry.invalidatedBy ??= "stale";
    expireAfter(RELOAD_EVERY_MS, () => {
      if (entry.run === run && entry.isActive && entry.invalidatedBy) entry.load("reconnect");
    });
  }
}
