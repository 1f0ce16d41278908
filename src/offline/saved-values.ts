import { promisifyRequest as resultOf } from "idb-keyval";
import type { Definition, Edit, Entry, Target } from "../cache/cache.js";
import type { QueryFamily } from "../cache/query.js";
import { nextMoment, type Timer } from "../cache/time.js";
import { editFor, type Updater } from "../store/changes.js";
import { nameOf } from "../store/unread.js";
import { type Database, offlineError } from "./database.js";
import {
  FORMAT,
  isData,
  isUserKey,
  isValueRecord,
  keysUnder,
  PRESENT_USER,
  type UserKey,
  type ValueKey,
  type ValueRecord,
} from "./format.js";

/** Changes are gathered for this long, and then stored in one transaction. */
const SAVE_AFTER_MS = 100;

/** One `update` of a call's `optimistic`. */
export type Update = readonly [target: Target, updater: Updater];

export interface SavedValue {
  readonly record: ValueRecord;
  /** By `nextMoment`: when this page made it, or 0 if an earlier page did. */
  readonly madeAt: number;
}

export const encoded = ({ options }: Definition, value: unknown): unknown =>
  options.encode ? options.encode(value) : value;

export const decoded = ({ options }: Definition, value: unknown): unknown =>
  options.decode ? options.decode(value) : value;

const edited = (record: ValueRecord, atom: Definition, edit: Edit): ValueRecord => ({
  ...record,
  value: encoded(atom, edit(decoded(atom, record.value))),
});

/** One user's last good values. Memory has them all, so that a first render can show one. */
export class SavedValues {
  /** The patches of calls that have succeeded, and that the cache's own values do not hold yet. */
  readonly unsettled: Update[] = [];
  readonly #byName = new Map<string | undefined, SavedValue>();
  readonly #unsaved = new Map<string, Definition>();
  readonly #database: Database;
  readonly #userKey: UserKey;
  #timer: Timer | undefined;
  #hasReported = false;

  constructor(
    database: Database,
    userKey: UserKey,
    readonly version: unknown,
    public maxAge: number,
  ) {
    this.#database = database;
    this.#userKey = userKey;
  }

  /** Reads the stored values, and deletes those that are of no more use, whoever's they are. */
  async restore(): Promise<void> {
    const [keys = [], records = []] =
      (await this.#database.transact("readonly", (store) => {
        const range = keysUnder("value");
        return Promise.all([resultOf(store.getAllKeys(range)), resultOf(store.getAll(range))]);
      })) ?? [];
    const useless = (keys as ValueKey[]).filter(([, user, name], index) => {
      const record: unknown = records[index];
      if (!isValueRecord(record)) this.#reportOnce("is damaged, or from a later release", name);
      if (!isValueRecord(record) || !this.#isUsable(record)) return true;
      if (user === this.#userKey && !this.#byName.has(name))
        this.#byName.set(name, { record, madeAt: 0 });
      return false;
    });
    this.#delete(useless);
  }

  get(entry: Entry): SavedValue | undefined {
    const saved = this.#byName.get(nameOf(entry));
    return saved && this.#isUsable(saved.record) ? saved : undefined;
  }

  /** Takes an entry's new value. Without `inputs`, those of the value before stay. */
  set(entry: Entry, value: unknown, savedAt: number, inputs?: string): void {
    const name = nameOf(entry) as string;
    inputs ??= this.#byName.get(name)?.record.inputs;
    try {
      const record: ValueRecord = {
        format: FORMAT,
        version: this.version,
        savedAt,
        value: encoded(entry.atom, value),
        ...(inputs && { inputs }),
      };
      this.#byName.set(name, { record, madeAt: nextMoment() });
      this.saveSoon(entry);
    } catch (cause) {
      this.drop(name, cause);
    }
  }

  saveSoon(entry: Entry): void {
    this.#unsaved.set(nameOf(entry) as string, entry.atom);
    this.#timer ??= setTimeout(() => this.flush(), SAVE_AFTER_MS);
  }

  /** Forgets a value that cannot be encoded, stored or decoded. */
  drop(name: string, cause: unknown): void {
    this.#reportOnce("cannot be stored as it is. Check its `encode` and `decode`", name, cause);
    this.#byName.delete(name);
    this.unstore([name]);
  }

  /** Keeps values from later pages. This page still has them. */
  unstore(names: string[]): void {
    this.#delete(names.map((name) => this.#keyOf(name)));
  }

  /** Deletes all the user's values. */
  forget(): void {
    this.#byName.clear();
    this.#database.transact("readwrite", (store) => {
      store.delete(keysUnder("value", this.#userKey));
    });
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#unsaved.size) return;
    const changes = [...this.#unsaved].map(([name, atom]) => {
      let record = this.#byName.get(name)?.record;
      try {
        for (const [target, updater] of this.unsettled)
          if (record && (target === atom || target === atom.family))
            record = edited(record, atom, editFor(target, updater, { atom }));
      } catch {
        // The cache reports it, as it applies the same patch.
      }
      return [name, record] as const;
    });
    this.#unsaved.clear();
    this.#database.transact("readwrite", async (store) => {
      // Once another tab has opened as someone else, this one may have loaded that user's data.
      const present = await resultOf(store.get(PRESENT_USER));
      if (isUserKey(present) && present !== this.#userKey) return;
      for (const [name, record] of changes) {
        if (record && isData(record.value)) store.put(record, this.#keyOf(name));
        else if (record) this.drop(name, undefined);
      }
    });
  }

  /**
   * Patches the stored values for a call that has succeeded, before the call is removed. Any tab may
   * have stored them, and no tab need have read them.
   */
  patchStored(updates: readonly Update[]): void {
    this.flush();
    if (!updates.length) return;
    this.#database.transact("readwrite", async (store) => {
      for (const [target, updater] of updates) {
        const range = this.#rangeOf(target);
        if (!range) continue;
        const [keys, records] = await Promise.all([
          resultOf(store.getAllKeys(range)),
          resultOf(store.getAll(range)),
        ]);
        (keys as ValueKey[]).forEach((key, index) => {
          try {
            const [, ...args] = typeof target === "function" ? JSON.parse(key[2]) : [];
            const atom = (
              typeof target === "function" ? target(...(args as never)) : target
            ) as Definition;
            if (this.#isUsable(records[index]))
              store.put(edited(records[index], atom, editFor(target, updater, { atom })), key);
          } catch {
            // The value would show the write as undone.
            store.delete(key);
          }
        });
      }
    });
  }

  /** The keys of an atom, or of a query's members. Those of an `atomFamily` cannot be told. */
  #rangeOf(target: Target): ValueKey | IDBKeyRange | undefined {
    if (typeof target !== "function") {
      const name = nameOf({ atom: target as Definition });
      return name ? this.#keyOf(name) : undefined;
    }
    const queryName = (target as Partial<QueryFamily>).shared?.queryName;
    // A member's name goes on with "," or "]".
    const start = `[${JSON.stringify(queryName)}`;
    if (queryName) return IDBKeyRange.bound(this.#keyOf(`${start},`), this.#keyOf(`${start}]`));
  }

  /** A clock that has been set back says nothing of an age, so that counts as time gone by. */
  #isUsable({ version, savedAt }: ValueRecord): boolean {
    return version === this.version && Math.abs(Date.now() - savedAt) <= this.maxAge;
  }

  #keyOf(name: string): ValueKey {
    return ["value", this.#userKey, name];
  }

  #delete(keys: ValueKey[]): void {
    if (!keys.length) return;
    this.#database.transact("readwrite", (store) => {
      for (const key of keys) store.delete(key);
    });
  }

  #reportOnce(problem: string, name: string, cause?: unknown): void {
    if (!this.#hasReported)
      this.#database.report(offlineError(`The value of ${name} ${problem}.`, cause));
    this.#hasReported = true;
  }
}
