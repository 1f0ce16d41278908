// When values are written. Changes are gathered, so that a busy list is not written for each of them.
// Until then, a small record of each call that has succeeded lets the next page make its edits again.
import type { Timer } from "../cache/time.js";
import { NOW } from "../core/later.js";
import { asTarget } from "../store/changes.js";
import type { UpdateAtoms } from "../types/atoms.js";
import {
  changedAtOf,
  type DoneRecord,
  type Ended,
  keysUnder,
  type UserKey,
  type ValueRecord,
} from "./format.js";
import { createMissedEdits, type MissedEdits } from "./missed-edits.js";
import type { Presence } from "./presence.js";
import { argsOf, type FindMutation, type QueuedCall } from "./queued-call.js";
import { createSavedValues, type SavedValues } from "./saved-values.js";
import type { Storage } from "./storage.js";

/** Values are written once they have been left alone this long. */
const QUIET_MS = 500;

/** They are written this long after the first change in any case. */
const LONGEST_DELAY_MS = 5000;

/** What a saver needs of its session. */
export interface Saving {
  readonly mutationOf: FindMutation;
  readonly isUsable: (record: ValueRecord) => boolean;
  /** Whether a stored call is on its way, so that more edits will come. */
  readonly isSending: () => unknown;
}

export interface ValueSaver {
  readonly values: SavedValues;
  readonly edits: MissedEdits;
  /** Writes all that has changed. */
  readonly flush: () => Promise<unknown>;
  /** The same for a page that may be about to go, and so cannot wait to ask storage first. */
  readonly flushAtOnce: () => void;
  /** For a call that has succeeded here. Call it before the call leaves storage. */
  readonly noteDone: (call: QueuedCall, ended: Ended) => void;
  /** Makes the edits of the calls that an earlier page has noted so. */
  readonly replayDone: () => Promise<unknown>;
}

export const createValueSaver = (
  storage: Storage,
  userKey: UserKey,
  presence: Presence,
  { mutationOf, isUsable, isSending }: Saving,
): ValueSaver => {
  const { callsDatabase, tryTo, report } = storage;
  /** The keys of the records of calls whose edits have yet to be written. */
  const doneKeys: IDBValidKey[] = [];
  let quiet: Timer | undefined;
  let deadline: Timer | undefined;
  let lastFlush: Promise<unknown> = NOW;
  let nextFlush: Promise<unknown> | undefined;

  const flushSoon = (): void => {
    clearTimeout(quiet);
    if (!(doneKeys.length && isSending())) quiet = setTimeout(flush, QUIET_MS);
    deadline ??= setTimeout(flush, LONGEST_DELAY_MS);
  };
  // Once another tab has opened as someone else, this one may load that user's data.
  const values = createSavedValues(storage, userKey, isUsable, presence.isHere, flushSoon);
  const edits = createMissedEdits(values, () => {
    // A lone edit reaches the unread values now, so that `flushAtOnce` has them.
    if (!deadline && !isSending()) flush();
    flushSoon();
  });

  const flush = (): Promise<unknown> => {
    clearTimeout(quiet);
    deadline = void clearTimeout(deadline);
    return (nextFlush ??= lastFlush =
      lastFlush
        .then(async () => {
          nextFlush = undefined;
          if (!presence.hasArrived()) return;
          const keys = doneKeys.splice(0);
          await edits.applyToAll();
          // If another user has come unheard, this drops what is unsaved.
          await presence.check();
          await values.write();
          if (keys.length) await tryTo((store) => keys.forEach((key) => void store.delete(key)));
        })
        .catch(report));
  };

  return {
    values,
    edits,
    flush,
    flushAtOnce: () => {
      if (presence.hasArrived()) values.write();
      flush();
    },
    noteDone: (call, ended) => {
      const { optimistic, confirmed } = mutationOf(call)?.options ?? {};
      if (!optimistic && !confirmed) return;
      const key = ["done", userKey, call.place];
      const record: DoneRecord = [Date.now(), ...ended];
      doneKeys.push(key);
      flushSoon();
      // Without it, a reload at the wrong moment merely shows an older value until the next load.
      callsDatabase.transact((store) => void store.put(record, key)).catch(Boolean);
    },
    replayDone: async () => {
      const [keys = [], records = []] =
        (await tryTo<[IDBValidKey[], DoneRecord[]]>((store) => {
          const range = keysUnder("done", userKey);
          return [store.getAllKeys(range), store.getAll(range)];
        }, "readonly")) ?? [];
      for (const record of records) {
        try {
          const [endedAt, name, stored, state, hasWholeReply] = record;
          const definition = mutationOf({ name });
          const args = argsOf(stored, definition);
          const update = ((target, updater) =>
            edits.add(
              asTarget(target),
              updater,
              (_, value) => changedAtOf(value) <= endedAt,
            )) as UpdateAtoms;
          definition?.options.optimistic?.(update, ...args);
          if (hasWholeReply && "value" in state)
            definition?.options.confirmed?.(update, state.value, ...args);
        } catch (error) {
          report(error);
        }
      }
      for (const key of keys) doneKeys.push(key);
      if (keys.length) flushSoon();
    },
  };
};
