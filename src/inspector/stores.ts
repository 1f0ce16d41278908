// Finds the stores and their atoms, without becoming a reader of any or starting a run.
import { type Cache, caches, type Entry } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { isDefect, type Outcome } from "../core/runtime.js";
import type { CallList, CallsInCache } from "../features/mutations/call-list.js";
import { writtenEntries } from "../graph/cells.js";
import type { OwnedCaches } from "../store/owned-caches.js";

/** By shape, as an import would put mutations in an app that has no use for them. */
export const callListIn = ({ extensions }: Cache): CallList | undefined =>
  (extensions as Partial<CallsInCache>[]).find((extension) => extension.callList)?.callList;

/** The others are snapshots, earlier users', or those of renders that never committed. */
const isInUse = (cache: Cache): boolean => {
  if (cache.isEnded || cache.isSnapshot) return false;
  if (cache.hasMounted || (cache.owner as Partial<OwnedCaches>).inForce?.cache === cache)
    return true;
  if (cache.env.phase !== "mounted") return false;
  // It has only been used for calls or a prefetch, or all its readers have suspended.
  return !!callListIn(cache) || [...cache.kept].some((entry) => isQuery(entry) && entry.run);
};

export const cachesInUse = (): Cache[] =>
  [...caches.refs.values()].flatMap((ref) => ref.deref() ?? []).filter(isInUse);

/** The atoms that are in use, cached, hydrated or set. */
export const entriesIn = (cache: Cache): Entry[] => [
  ...new Set([...cache.kept, ...writtenEntries(cache)]),
];

/** What an atom has now. */
export interface Reading {
  /** Only an effect atom has one, or an atom that has thrown. */
  readonly status?: string;
  /** Its value or its error, in an array that is empty if it has neither. */
  readonly held: readonly [unknown?];
}

const readingOfState = (state: Outcome, isInvalid: boolean): Reading => {
  if (isDefect(state)) return { status: "defect", held: [state.error] };
  if (state._tag === "failure") return { status: "failure", held: [state.error] };
  if (state._tag !== "success")
    return { status: state._tag, held: "previous" in state ? [state.previous] : [] };
  const status = state.refreshing ? "refreshing" : isInvalid ? "invalid" : "success";
  return { status, held: [state.value] };
};

export const readingOf = (entry: Entry): Reading => {
  if (isQuery(entry)) return readingOfState(entry.value, !!entry.invalidatedBy);
  // One with no reader learns of a write only when read. That calls no function of the app's.
  const value = entry.atom.kind === "plain" ? entry.read() : entry.value;
  return isDefect(value) ? readingOfState(value, false) : { held: [value] };
};

/** Milliseconds since an effect atom's value was new. */
export const ageOf = (entry: Entry): number | undefined =>
  isQuery(entry) && entry.cached ? Math.abs(entry.cache.now - entry.loadedAt) : undefined;
