// A stored value that crashes its reader would do so after every reload, as the load that could replace
// it stops with the reader. An error boundary tells nobody, so this watches for what a crash leaves: a
// value that was rendered, and then has no reader. That value is taken out of storage, and is put back
// if a reader does come.
import type { Cache, Entry, EntryEvent } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Timer } from "../cache/time.js";
import type { ValueEntry } from "../cache/value-entry.js";
import { waits } from "../features/suspense/wait.js";
import { nameOf } from "../store/names.js";

/** A component that has rendered has usually mounted by then. */
const MOUNTS_WITHIN_MS = 50;

/** A wait counts as a reader. One that has its value, and has heard nothing since, has been left. */
const isSuspending = (entry: Entry): boolean =>
  waits.has(entry) && !((entry as ValueEntry).cached && waits.get(entry)?.silentBeats);

export interface CrashWatch {
  /** An entry has taken a value from storage. */
  readonly suspect: (entry: Entry) => void;
  readonly hear: (event: EntryEvent, entry: Entry) => void;
  /** The suspects that have just been rendered. */
  readonly onTrial: Set<Entry>;
  /** Takes each of those out of storage. */
  readonly convictAll: () => void;
}

export const watchForCrashes = (
  cache: Cache,
  unstore: (name: string) => void,
  store: (entry: QueryEntry) => void,
): CrashWatch => {
  /** The entries whose value no reader is known to have survived, and whether it is out of storage. */
  const suspects = new WeakMap<Entry, boolean>();
  const onTrial = new Set<Entry>();
  let timer: Timer | undefined;

  const acquit = (entry: Entry): void => {
    if (suspects.get(entry)) store(entry as QueryEntry);
    suspects.delete(entry);
    onTrial.delete(entry);
  };
  const convictAll = (): void => {
    for (const entry of onTrial) {
      suspects.set(entry, true);
      unstore(nameOf(entry) as string);
    }
    onTrial.clear();
  };
  const judge = (): void => {
    // What has rendered beside a suspended component cannot mount yet.
    const mustWait = onTrial.size && [...cache.kept].some(isSuspending);
    timer = mustWait ? setTimeout(judge, MOUNTS_WITHIN_MS) : undefined;
    if (mustWait) return;
    for (const entry of onTrial) if (entry.readerCount > +waits.has(entry)) acquit(entry);
    convictAll();
  };
  const putOnTrial = (entry: Entry): void => {
    if (!suspects.has(entry)) return;
    onTrial.add(entry);
    if (!timer) timer = setTimeout(judge, MOUNTS_WITHIN_MS);
  };

  return {
    onTrial,
    convictAll,
    suspect: (entry) => {
      suspects.set(entry, false);
      // A component is about to render it. Others that keep an entry in use prove nothing by leaving.
      if (waits.has(entry) || (entry.reading && entry.readerCount)) putOnTrial(entry);
    },
    hear: (event, entry) => {
      if (event === "render") [entry, ...(entry.node?.upstream() ?? [])].forEach(putOnTrial);
      // A join alone proves nothing, as Preact mounts a reader whose child has crashed.
      if (event === "join" && suspects.get(entry)) putOnTrial(entry);
      // A reader has lasted until the end of a load.
      if (event === "settle" && !waits.has(entry)) acquit(entry);
    },
  };
};
