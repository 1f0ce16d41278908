// One user's last good values. Each is read when it is needed, so memory holds only those that have
// yet to be written. Release 0.2.0 kept its values beside the calls, so they are looked for there too.
import { batch } from "../cache/batch.js";
import type { Work } from "./database.js";
import {
  changedAtOf,
  FORMAT,
  keysUnder,
  type RecordKey,
  UNREADABLE,
  type UserKey,
  type ValueRecord,
} from "./format.js";
import { copyOf } from "./plain-data.js";
import type { Storage } from "./storage.js";

/** A pass over many values reads this many at a time, so that no load or call waits for it all. */
const READ_AT_ONCE = 100;

/** It is called as the read lands, so nothing has changed the record since. */
export type Visit = (name: string, record: ValueRecord | undefined) => void;

/** A name is an atom's key as JSON. A prefix is the start of a name, and `""` stands for all. */
export interface SavedValues {
  /** Visits each name's newest record. One that is of no more use is deleted, and counts as none. */
  readonly read: (names: string[], visit: Visit) => Promise<unknown>;
  /** Does so for all the names that have a prefix. */
  readonly readAll: (prefix: string, visit?: Visit) => Promise<unknown>;
  /** Keeps a record for the next `write`. */
  readonly put: (name: string, record: ValueRecord) => void;
  readonly write: () => Promise<unknown>;
  readonly remove: (prefix: string) => void;
  /** Forgets a value that cannot be encoded, stored or decoded. */
  readonly refuse: (name: string, cause: unknown) => void;
  /** Deletes the values of every user but one, and whoever is signed out. */
  readonly keepOnly: (user: UserKey) => void;
  /** Deletes this user's values, and stores no more. */
  readonly forget: () => void;
  /** Deletes everyone's values. */
  readonly makeRoom: () => Promise<unknown>;
}

export const createSavedValues = (
  { callsDatabase, valuesDatabase, tryTo, complain }: Storage,
  userKey: UserKey,
  isUsable: (record: ValueRecord) => boolean,
  maySave: () => boolean,
  onPut: () => void,
): SavedValues => {
  /** A record stays here until its write has ended, as a read that began before would miss it. */
  const unsaved = new Map<string, ValueRecord>();
  const beingWritten = new WeakSet<ValueRecord>();
  let isForgotten = false;

  const keyOf = (name: string): RecordKey => ["value", userKey, name];
  // No JSON has a later character than this where a prefix can end.
  const rangeOf = (prefix: string): IDBKeyRange =>
    IDBKeyRange.bound(keyOf(prefix), keyOf(`${prefix}~`));
  const unsavedUnder = (prefix: string): string[] =>
    [...unsaved.keys()].filter((name) => name.startsWith(prefix));

  /** Gives the results from each database, the values' own first. */
  const inBoth = <Result>(work: Work, mode?: IDBTransactionMode): Promise<Result[][]> =>
    Promise.all(
      [valuesDatabase, callsDatabase].map(
        async (database) => (await tryTo<Result[]>(work, mode, database)) ?? [],
      ),
    );
  /** The record of a call that has ended holds its reply, so that goes along with the values. */
  const erase = (rangesOf: (kind: string) => IDBKeyRange[]): Promise<unknown> =>
    inBoth((store) => {
      for (const range of ["value", "done"].flatMap(rangesOf)) store.delete(range);
    });

  const remove = (prefix: string): void => {
    for (const name of unsavedUnder(prefix)) unsaved.delete(name);
    inBoth((store) => void store.delete(rangeOf(prefix)));
  };

  const refuse = (name: string, cause: unknown): void => {
    const message = `${name} cannot be stored. Check its \`encode\` and \`decode\`.`;
    // Once for each query, and not for each of its members.
    complain(message, cause, name.split(/[,\]]/)[0]);
    remove(name);
  };

  const read: SavedValues["read"] = async (names, visit) => {
    const found = await inBoth<ValueRecord | undefined>(
      (store) => names.map((name) => store.get(keyOf(name))),
      "readonly",
    );
    batch(() =>
      names.forEach((name, index) => {
        let newest: ValueRecord | undefined;
        found.forEach(({ [index]: record }, where) => {
          if (record === undefined) return;
          const isReadable = record?.format === FORMAT && "value" in record;
          if (!isReadable) complain(UNREADABLE, keyOf(name));
          if (
            isReadable &&
            isUsable(record) &&
            !(newest && changedAtOf(newest) >= changedAtOf(record))
          )
            newest = record;
          else if (where || !unsaved.has(name))
            tryTo(
              (store) => void store.delete(keyOf(name)),
              "readwrite",
              where ? callsDatabase : valuesDatabase,
            );
        });
        const own = unsaved.get(name);
        if (!isForgotten) visit(name, own && isUsable(own) ? own : newest);
      }),
    );
  };

  return {
    read,
    remove,
    refuse,
    readAll: async (prefix, visit = () => {}) => {
      const keys = await inBoth<RecordKey[]>(
        (store) => [store.getAllKeys(rangeOf(prefix))],
        "readonly",
      );
      const stored = keys.flatMap(([found = []]) => found.map((key) => key[2]));
      const names = [...new Set([...stored, ...unsavedUnder(prefix)])];
      while (names.length) await read(names.splice(0, READ_AT_ONCE), visit);
    },
    put: (name, record) => {
      if (isForgotten || !maySave()) return;
      unsaved.set(name, record);
      onPut();
    },
    write: async () => {
      const group = [...unsaved].filter(([, record]) => !beingWritten.has(record));
      if (!group.length) return;
      for (const [, record] of group) beingWritten.add(record);
      await tryTo(
        (store) => {
          for (const [name, record] of group) {
            let copy: ValueRecord | undefined;
            try {
              copy = copyOf(record);
            } catch (cause) {
              refuse(name, cause);
            }
            if (copy) store.put(copy, keyOf(name));
          }
        },
        "readwrite",
        valuesDatabase,
      );
      for (const [name, record] of group) if (unsaved.get(name) === record) unsaved.delete(name);
    },
    keepOnly: (user) => {
      if (user !== userKey) unsaved.clear();
      // Each id, as JSON, sorts before `null`.
      erase((kind) => [
        IDBKeyRange.bound([kind], [kind, user]),
        ...(user < "null" ? [IDBKeyRange.bound([kind, user, []], [kind, "null"])] : []),
      ]);
    },
    forget: () => {
      isForgotten = true;
      unsaved.clear();
      erase((kind) => [keysUnder(kind, userKey)]);
    },
    makeRoom: () => erase((kind) => [keysUnder(kind)]).then(valuesDatabase.destroy),
  };
};
