import type { Cache, Entry, EntryEvent } from "../cache/cache.js";
import type { Timer } from "../cache/time.js";
import { waits } from "../features/suspense/wait.js";
import { nameOf } from "../store/unread.js";
import type { SavedValues } from "./saved-values.js";

/** A component that has rendered has usually mounted by then. */
const MOUNTS_WITHIN_MS = 50;

/**
 * A stored value that crashes its reader would do so after every reload, as the load that could
 * replace it stops with the reader. An error boundary tells nobody, so this watches for what a crash
 * leaves: a value that was rendered, and then has no reader. That value is taken out of storage, and
 * is put back if a reader does come.
 */
export class CrashWatch {
  readonly #cache: Cache;
  readonly #values: SavedValues;
  /** The entries that hold a value from storage, which no reader is known to have survived. */
  readonly #untried = new WeakSet<Entry>();
  /** Those of them that have just been rendered. */
  readonly #onTrial = new Set<Entry>();
  readonly #unstored = new WeakSet<Entry>();
  #timer: Timer | undefined;

  constructor(cache: Cache, values: SavedValues) {
    this.#cache = cache;
    this.#values = values;
  }

  add(entry: Entry): void {
    this.#untried.add(entry);
    if (entry.isActive) this.#try(entry);
  }

  hear(event: EntryEvent, entry: Entry): void {
    if (event === "render")
      for (const read of [entry, ...(entry.node?.upstream() ?? [])]) this.#try(read);
    if (event === "join" && this.#unstored.has(entry)) this.#try(entry);
    // A load has ended, so something was still reading.
    if (event === "settle") this.#acquit(entry);
  }

  /** Takes out each value on trial, as an error has reached the boundary. */
  convictAll(): void {
    const entries = [...this.#onTrial];
    this.#onTrial.clear();
    for (const entry of entries) this.#unstored.add(entry);
    this.#values.unstore(entries.map((entry) => nameOf(entry) as string));
  }

  /** Readers that leave along with the boundary have not crashed. */
  dismiss(): void {
    this.#onTrial.clear();
  }

  #try(entry: Entry): void {
    if (!this.#untried.has(entry)) return;
    this.#onTrial.add(entry);
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      for (const tried of this.#onTrial) if (tried.isActive) this.#acquit(tried);
      // What has rendered beside a suspended component cannot mount yet.
      if ([...this.#cache.kept].some((entry) => waits.has(entry))) this.dismiss();
      this.convictAll();
    }, MOUNTS_WITHIN_MS);
  }

  #acquit(entry: Entry): void {
    this.#untried.delete(entry);
    this.#onTrial.delete(entry);
    if (this.#unstored.delete(entry)) this.#values.saveSoon(entry);
  }
}
