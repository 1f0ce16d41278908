import { batch } from "../cache/batch.js";
import type { Cache, Entry } from "../cache/cache.js";
import { holdsValue, isQuery, unwrap } from "../cache/kinds.js";
import { perCache } from "../cache/per-cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { expireAfter, nextMoment } from "../cache/time.js";
import { type Edit, edited, type ValueEntry } from "../cache/value-entry.js";
import type { Edits, Patched } from "./arrivals.js";
import { editFor, entriesOf, noteChange, type Target, type Updater } from "./changes.js";
import { loadAgain, restartOnce } from "./loads.js";
import { repeatLater } from "./repeat.js";
import { set } from "./set.js";

/** A feed of updates has paused after this much silence, or as long as the last load took if longer. */
const PAUSE_MS = 500;

/** A value that has had updates replayed on it, and is to be loaded once more. */
interface Check {
  readonly pauseMs: number;
  readonly cancel: (() => void) | undefined;
}

const checks = /* @__PURE__ */ new WeakMap<Entry, Check>();

/**
 * When each entry last began to load. A cache keeps this from its first update on, which is soon
 * enough, as updates are replayed only on a load that an update has restarted.
 */
const loadsIn = /* @__PURE__ */ perCache((cache) => {
  const begunAt = new WeakMap<Entry, number>();
  return { begunAt, hear: (event, entry) => event === "load" && begunAt.set(entry, cache.now) };
});

/**
 * Loads again once the updates pause. The last load may have held some of the replayed updates
 * already, so only the server knows the true value.
 */
const loadOncePaused = (entry: QueryEntry, pauseMs: number): void => {
  const { run } = entry;
  const load = (): void => {
    checks.delete(entry);
    if (entry.run === run) loadAgain(entry);
  };
  checks.get(entry)?.cancel?.();
  checks.set(entry, { pauseMs, cancel: expireAfter(pauseMs, load) });
};

/** Edits a value that has just arrived. The code that made the edit is no longer there to catch. */
const replay = (entry: ValueEntry, edit: Edit): void => {
  try {
    entry.amend(edited(entry, edit));
  } catch (error) {
    entry.cache.env.report(error);
  }
};

/** The rule for an update that the app has not called repeatable. */
const guardLoad = (entry: QueryEntry, edit: Edit): void => {
  const { cache } = entry;
  const { begunAt } = loadsIn(cache);
  const check = checks.get(entry);
  if (check) loadOncePaused(entry, check.pauseMs);
  const isReload = entry.isRunning;
  restartOnce(entry, "update", (hasValue) => {
    if (!hasValue) return;
    // A value that a patch holds back lacks the update, and the one on show has it. So the entry
    // keeps its own, as it would for a new update.
    replay(entry, (entry.overlay as Patched | undefined)?.held ? (value) => value : edit);
    const took = isReload ? cache.now - (begunAt.get(entry) ?? cache.now) : 0;
    if (!entry.isRunning) loadOncePaused(entry, Math.max(PAUSE_MS, took));
  });
};

/**
 * Runs the updater, and gives a function that stores the result. So if the updater throws for one
 * member of a family, no member has changed.
 */
const prepare = (entry: Entry, edit: Edit, isRepeatable?: boolean): (() => void) => {
  const shown = entry.read();
  if (!holdsValue(entry)) {
    const next = edit(unwrap(shown));
    return () => set(entry, next);
  }
  entry.beforeWrite?.();
  const { cached, overlay } = entry;
  // An overlay outlasts its entry's value, and may show again.
  const hasValue = cached || overlay;
  const next = hasValue && edit(overlay ? overlay.shown : cached?.value);
  const change = overlay ? edit : () => next;
  if (!isQuery(entry)) return () => set(entry, change);
  return () => {
    noteChange(entry.cache, entry.atom);
    if (hasValue) entry.amend(edited(entry, change));
    entry.announce("update");
    if (!isRepeatable) guardLoad(entry, edit);
  };
};

/** A repeatable update is as the patch of a call that has succeeded at once. */
const keepRepeating = (cache: Cache, target: Target, updater: Updater): void => {
  const call: Edits = {
    madeAt: nextMoment(),
    mayBeIn: () => false,
    suits: ({ atom }) => target === atom || target === atom.family,
    reach: (entry) => replay(entry, editFor(target, updater, entry)),
  };
  noteChange(cache, target, { target, updater, call });
  repeatLater(cache, call, [target]);
};

/** Changes values, and nothing else about them: not their age, their failure or their need to load. */
export const update = (
  cache: Cache,
  target: Target,
  updater: Updater,
  isRepeatable?: boolean,
): void =>
  batch(() => {
    const changes = entriesOf(cache, target).map((entry) =>
      prepare(entry, editFor(target, updater, entry), isRepeatable),
    );
    if (isRepeatable) keepRepeating(cache, target, updater);
    else if (typeof target === "function") noteChange(cache, target);
    for (const change of changes) change();
  });
