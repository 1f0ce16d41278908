// Finds the calls of each mutation, without counting as a component that shows their failures.
import type { Cache } from "../cache/cache.js";
import type { ListedCall } from "../features/mutations/mutation.js";
import { listsIn } from "./stores.js";

export interface FoundCall {
  readonly name: string;
  readonly call: ListedCall;
  /** A call that is `waiting` has not ended, and its program is not running in this tab. */
  readonly status: "pending" | "waiting" | "failure";
}

/** `isSending` says whether `OfflineBoundary` is running a stored call of the named mutation. */
export const callsIn = (cache: Cache, isSending: (name: string) => boolean): FoundCall[] =>
  [...(listsIn(cache) ?? [])].flatMap(([{ name, options }, list]) => {
    const isParallel = (options.concurrency ?? "parallel") === "parallel";
    // Stored calls are listed without joining their mutation's own queue.
    const isStored = !list.calls.size;
    let running = isStored ? Number(isSending(name)) : isParallel ? Infinity : 1;
    return list.listed.map((call): FoundCall => {
      if (call.state._tag === "failure") return { name, call, status: "failure" };
      return { name, call, status: running-- > 0 ? "pending" : "waiting" };
    });
  });
