// Finds the calls of each mutation, without counting as a component that shows their failures.
import type { Cache } from "../cache/cache.js";
import type { ListedCall } from "../features/mutations/call-list.js";
import { callListIn } from "./stores.js";

export interface FoundCall {
  readonly name: string;
  readonly call: ListedCall;
  /** A call that is `waiting` has not ended, and its program is not running in this tab. */
  readonly status: "pending" | "waiting" | "failure";
}

/** `isSending` says whether `OfflineBoundary` is running a stored call of the named mutation. */
export const callsIn = (cache: Cache, isSending: (name: string) => boolean): FoundCall[] => {
  /** The queues whose first pending call has been found. A stored call's is that of its name. */
  const begun = new Set<unknown>();
  return [...(callListIn(cache)?.rows.values() ?? [])].map(({ of, call, queue }): FoundCall => {
    const isStored = typeof of === "string";
    const name = isStored ? of : of.name;
    if (call.state._tag === "failure") return { name, call, status: "failure" };
    const line = isStored ? of : (queue ?? call);
    const isRunning = !begun.has(line) && (!isStored || isSending(name));
    begun.add(line);
    return { name, call, status: isRunning ? "pending" : "waiting" };
  });
};
