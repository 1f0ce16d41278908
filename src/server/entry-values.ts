import type { Entry } from "../cache/cache.js";
import { holdsValue, isQuery } from "../cache/kinds.js";
import type { ValueEntry } from "../cache/value-entry.js";
import type { Success } from "../core/state.js";
import type { PlainEntry } from "../graph/plain.js";

/** The plain and effect atoms that an entry is known to be made from, at any depth. */
export const upstreamValuesOf = (entry: Entry): ValueEntry[] =>
  entry.node?.upstream().filter(holdsValue) ?? [];

export const isUnkeyedPlain = ({ atom }: Pick<Entry, "atom">): boolean =>
  atom.kind === "plain" && atom.key === undefined;

/** The value of a plain or an effect atom, if it shows one, without optimistic patches. */
export const loadedState = (entry: Entry): Success<unknown> | undefined => {
  entry.read();
  return isQuery(entry) && entry.state._tag !== "success"
    ? undefined
    : (entry as ValueEntry).cached;
};

/** Whether a plain atom differs from its first value now. */
export const differsFromInitial = (entry: Entry): boolean =>
  !Object.is(loadedState(entry)?.value, (entry as PlainEntry).initial);
