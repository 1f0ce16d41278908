// These checks avoid `instanceof`, which would put the classes in every bundle that asks.
import { type Defect, isDefect } from "../core/runtime.js";
import type { Entry } from "./cache.js";
import type { QueryEntry } from "./query-entry.js";
import type { ValueEntry } from "./value-entry.js";

/**
 * Whether an entry loads. That is so for a query's member, and for an effect, stream or infinite
 * atom.
 */
export const isQuery = (entry: object): entry is QueryEntry =>
  (entry as Partial<Entry>).atom?.kind === "effect";

export const holdsValue = (entry: Entry): entry is ValueEntry => entry.atom.kind !== "derived";

/** Whether an entry's value is an `AsyncState` that is yet to be replaced by a result. */
export const isLoading = (value: unknown): boolean => {
  const state = value as { readonly _tag?: unknown; readonly refreshing?: true } | undefined;
  return state?._tag === "pending" || !!state?.refreshing;
};

/** The value of an entry, unless that is what its atom threw or died of. */
export const unwrap = <A>(value: A | Defect): A => {
  if (isDefect(value)) throw value.error;
  return value;
};
