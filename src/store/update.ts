import { batch } from "../cache/batch.js";
import type { Cache, Entry, Target } from "../cache/cache.js";
import { holdsValue, isQuery, unwrap } from "../cache/kinds.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { expireAfter } from "../cache/time.js";
import type { Edit } from "../cache/value-entry.js";
import { editFor, entriesToUpdate, noteChange, restartOnce, type Updater } from "./changes.js";
import { edited, set } from "./set.js";

/** A feed of updates that is silent for this long has paused. */
const PAUSE_MS = 500;

/** For each entry whose loaded value has had updates replayed on it: cancels the load that checks it. */
const checks = /* @__PURE__ */ new WeakMap<Entry, (() => void) | undefined>();

/**
 * Loads again once the updates pause. The last load may have held some of the replayed updates
 * already, so only the server knows the true value.
 */
const loadOncePaused = (entry: QueryEntry): void => {
  const { run } = entry;
  const load = (): void => {
    checks.delete(entry);
    if (entry.run === run) entry.invalidate("invalidate");
  };
  checks.get(entry)?.();
  checks.set(entry, expireAfter(PAUSE_MS, load));
};

/**
 * Replays an edit on a value that has just loaded. A closure made inside `prepare` would keep that
 * update's whole value alive.
 */
const replayOf = (entry: QueryEntry, edit: Edit) => (): void => {
  try {
    entry.amend(edited(entry, edit));
  } catch (error) {
    entry.env.report(error);
  }
  loadOncePaused(entry);
};

/**
 * Runs the updater, and gives a function that stores the result. So if the updater throws for one
 * member of a family, no member has changed.
 */
const prepare = (entry: Entry, edit: Edit): (() => void) => {
  const shown = entry.read();
  if (!holdsValue(entry)) {
    const next = edit(unwrap(shown));
    return () => set(entry, next);
  }
  entry.beforeWrite?.();
  const { cached, overlay } = entry;
  const next = cached && edit(overlay ? overlay.shown : cached.value);
  const change = overlay ? edit : () => next;
  if (!isQuery(entry)) return () => set(entry, change);
  return () => {
    noteChange(entry.cache, entry.atom);
    if (cached) entry.amend(edited(entry, change));
    if (checks.has(entry)) loadOncePaused(entry);
    restartOnce(entry, replayOf(entry, edit));
  };
};

/** Changes values, and nothing else about them: not their age, their failure or their need to load. */
export const update = (cache: Cache, target: Target, updater: Updater): void =>
  batch(() => {
    const changes = entriesToUpdate(cache, target).map((entry) =>
      prepare(entry, editFor(target, updater, entry)),
    );
    if (typeof target === "function") noteChange(cache, target);
    for (const change of changes) change();
  });
