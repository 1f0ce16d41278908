// The edits that are there to stay, for the stored values that no entry holds. Each reaches a value
// once: when that is read, or else when the values are next saved.
import type { Definition } from "../cache/cache.js";
import type { QueryFamily } from "../cache/query.js";
import { nextMoment } from "../cache/time.js";
import { editFor, type Target, type Updater } from "../store/changes.js";
import { nameOf } from "../store/names.js";
import { changedAtOf, randomId, type ValueRecord } from "./format.js";
import type { SavedValues } from "./saved-values.js";

/** An `atomFamily` cannot list its members, so this many of its edits wait for them to be read. */
const MOST_WAITING = 100;

/** Whether a record lacks an edit, as far as that can be told. `arrivedAt` is its value's moment. */
type Lacks = (arrivedAt: number, record: ValueRecord) => boolean;

interface MissedEdit {
  readonly target: Target;
  readonly updater: Updater;
  readonly lacks: Lacks;
  readonly keptAt: number;
  /** What the names of its target's values begin with. An `atomFamily` has none. */
  readonly prefix: string | undefined;
}

export interface MissedEdits {
  readonly add: (target: Target, updater: Updater, lacks: Lacks) => void;
  /** Stores a value that has had every edit so far. It came to this page at the moment `arrivedAt`. */
  readonly save: (
    name: string,
    record: Omit<ValueRecord, "changedAt" | "writer">,
    arrivedAt: number,
  ) => void;
  /** Gives a record's decoded value with the edits that it has missed, and its moment. It may throw. */
  readonly open: (
    atom: Definition,
    name: string,
    record: ValueRecord,
  ) => [value: unknown, arrivedAt: number];
  /** Has the stored values take the edits, which are then forgotten. */
  readonly applyToAll: () => Promise<unknown>;
}

export const encodeFor = ({ options }: Definition, value: unknown): unknown =>
  options.encode ? options.encode(value) : value;

/** What the names of all of a query's members begin with. */
export const prefixFor = (queryName: string): string => `[${JSON.stringify(queryName)}`;

export const createMissedEdits = (
  { put, readAll, refuse }: SavedValues,
  onAdd: () => void,
): MissedEdits => {
  const sessionId = randomId();
  const [startedAt, firstMoment] = [Date.now(), nextMoment()];
  let edits: MissedEdit[] = [];

  const save: MissedEdits["save"] = (name, record, arrivedAt) =>
    put(name, { ...record, changedAt: Date.now(), writer: [sessionId, arrivedAt, nextMoment()] });

  const open: MissedEdits["open"] = (atom, name, record) => {
    // What another tab has stored since this one opened may hold any write that has been sent.
    const [, arrivedAt, editedAt] =
      record.writer?.[0] === sessionId
        ? record.writer
        : [0, changedAtOf(record) > startedAt ? nextMoment() : firstMoment, 0];
    const { decode } = atom.options;
    const stored = decode ? decode(record.value) : record.value;
    let value = stored;
    for (const { target, updater, lacks, keptAt } of edits)
      if (
        (target === atom || target === atom.family) &&
        keptAt > editedAt &&
        lacks(arrivedAt, record)
      )
        value = editFor(target, updater, { atom })(value);
    atom.onRemake?.(stored, value);
    if (!Object.is(value, stored))
      save(name, { ...record, value: encodeFor(atom, value) }, arrivedAt);
    return [value, arrivedAt];
  };

  return {
    save,
    open,
    add: (target, updater, lacks) => {
      const isFamily = typeof target === "function";
      const queryName = (target as Partial<QueryFamily>).shared?.queryName;
      const prefix = isFamily
        ? queryName && prefixFor(queryName)
        : nameOf({ atom: target as Definition });
      if (!prefix && !isFamily) return;
      edits.push({ target, updater, lacks, keptAt: nextMoment(), prefix });
      onAdd();
    },
    applyToAll: async () => {
      const due = new Set(edits);
      for (const [target, prefix] of new Map(edits.map((edit) => [edit.target, edit.prefix]))) {
        if (!prefix) continue;
        await readAll(prefix, (name, record) => {
          try {
            const atom =
              typeof target === "function"
                ? (target as (...args: unknown[]) => unknown)(...JSON.parse(name).slice(1))
                : target;
            if (record && nameOf({ atom: atom as Definition }) === name)
              open(atom as Definition, name, record);
          } catch (cause) {
            refuse(name, cause);
          }
        });
      }
      const waiting = new Set(edits.filter(({ prefix }) => !prefix).slice(-MOST_WAITING));
      edits = edits.filter((edit) => waiting.has(edit) || (edit.prefix && !due.has(edit)));
    },
  };
};
