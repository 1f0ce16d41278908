// One user's last good values. Memory has them all, so that a first render can show one.
import { promisifyRequest as resultOf } from "idb-keyval";
import type { Timer } from "../cache/time.js";
import {
  copyOf,
  FORMAT,
  keysUnder,
  PRESENT_USER,
  type RecordKey,
  UNREADABLE,
  type UserKey,
  type ValueRecord,
} from "./format.js";
import type { Storage } from "./storage.js";

/** Changes are gathered for this long, and then stored in one transaction. */
const SAVE_AFTER_MS = 100;

/** `madeAt` is by `nextMoment`: when this page made the record, or 0 if an earlier page did. */
export type SavedValue = readonly [record: ValueRecord, madeAt: number];

export interface SavedValues {
  readonly byName: Map<string, SavedValue>;
  /** Reads the stored values, and deletes those that are of no more use, whoever's they are. */
  readonly restore: () => Promise<unknown>;
  /** Has storage take what `byName` has for a name, or the lack of it. */
  readonly saveSoon: (name: string) => void;
  readonly flush: () => void;
  /** Takes values out of storage at once. This page still has them. */
  readonly unstore: (names: string[]) => void;
  /** Forgets a value that cannot be encoded, stored or decoded. */
  readonly refuse: (name: string, cause: unknown) => void;
  /** Deletes all the user's values. */
  readonly forget: () => Promise<unknown>;
  /** Deletes the values of every user but this one, and whoever is signed out. */
  readonly keepOnly: (user: UserKey) => void;
}

export const createSavedValues = (
  { tryTo: transact, complain }: Storage,
  userKey: UserKey,
  isUsable: (record: ValueRecord) => boolean,
  maySave: () => boolean,
): SavedValues => {
  const byName = new Map<string, SavedValue>();
  const unsaved = new Set<string>();
  let timer: Timer | undefined;
  const keyOf = (name: string): RecordKey => ["value", userKey, name];

  const unstore = (names: string[]): void =>
    void transact((store) => names.map((name) => store.delete(keyOf(name))));

  const refuse = (name: string, cause: unknown): void => {
    complain(
      `${name} cannot be stored. Check its \`encode\` and \`decode\`.`,
      cause,
      name.split(",")[0],
    );
    byName.delete(name);
    unstore([name]);
  };

  const flush = (): void => {
    timer = void clearTimeout(timer);
    if (!unsaved.size || !maySave()) return;
    const names = [...unsaved];
    unsaved.clear();
    transact(async (store) => {
      // Once another tab has opened as someone else, this one may have loaded that user's data.
      if (((await resultOf(store.get(PRESENT_USER))) ?? userKey) !== userKey) return;
      for (const name of names) {
        let record = byName.get(name)?.[0];
        try {
          record = copyOf(record);
        } catch (cause) {
          record = void refuse(name, cause);
        }
        if (record) store.put(record, keyOf(name));
      }
    });
  };

  return {
    byName,
    flush,
    unstore,
    refuse,
    restore: () =>
      transact(async (store) => {
        const range = keysUnder("value");
        const records: ValueRecord[] = await resultOf(store.getAll(range));
        const keys = (await resultOf(store.getAllKeys(range))) as RecordKey[];
        keys.forEach((key, index) => {
          const record = records[index];
          const isReadable = record?.format === FORMAT && "value" in record;
          if (!isReadable) complain(UNREADABLE, key);
          if (!isReadable || !isUsable(record)) store.delete(key);
          else if (key[1] === userKey && !byName.has(key[2])) byName.set(key[2], [record, 0]);
        });
      }),
    saveSoon: (name) => {
      unsaved.add(name);
      timer ??= setTimeout(flush, SAVE_AFTER_MS);
    },
    keepOnly: (user) =>
      void transact((store) => {
        store.delete(IDBKeyRange.bound(["value"], ["value", user]));
        if (user !== "null")
          store.delete(IDBKeyRange.bound(["value", user, []], ["value", "null"]));
      }),
    forget: () => {
      byName.clear();
      return transact((store) => void store.delete(keysUnder("value", userKey)));
    },
  };
};
