import { batch } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import { PENDING } from "../core/state.js";
import {
  type CallList,
  callListsIn,
  type ListedCall,
  type MutationDefinition,
} from "../features/mutations/mutation.js";
import { CallPatches } from "../features/mutations/patches.js";
import { isQueued, type QueuedCall } from "./queue.js";
import type { Update } from "./saved-values.js";

export interface WritesHost {
  /** The queued calls, in order. */
  readonly calls: ReadonlyMap<string, QueuedCall>;
  /** The updates of the calls that have succeeded since the last `settle`. */
  readonly unsettled: readonly Update[];
  updatesOf(call: QueuedCall): Update[];
  rowOf(call: QueuedCall): ListedCall;
  divertFor(definition: MutationDefinition): CallList["divert"];
}

/**
 * Shows a queue in one cache: each call in its mutation's list, and their patches on the values.
 * Call its methods in a batch.
 *
 * The whole queue has one set of patches. A new call adds to it, and a success leaves it alone until
 * `settle`. So a long queue restarts no load, and replays no patch, for each of its calls.
 */
export class Writes {
  readonly #cache: Cache;
  readonly #host: WritesHost;
  #patches: CallPatches;

  constructor(cache: Cache, host: WritesHost) {
    this.#cache = cache;
    this.#host = host;
    this.#patches = new CallPatches(cache);
    const callLists = callListsIn(cache);
    callLists.onList = (list, definition) => {
      list.divert = host.divertFor(definition);
      for (const call of host.calls.values())
        if (call.name === definition.name) list.setRow(call, host.rowOf(call));
    };
    callLists.lists.forEach(callLists.onList);
  }

  listsOf({ name }: QueuedCall): CallList[] {
    const { lists } = callListsIn(this.#cache);
    return [...lists].flatMap(([definition, list]) => (definition.name === name ? list : []));
  }

  showRow(call: QueuedCall, isListed = isQueued(call.state)): void {
    for (const list of this.listsOf(call))
      list.setRow(call, isListed ? this.#host.rowOf(call) : undefined);
  }

  /** Puts the rows in the order of the queue. */
  sortRows(): void {
    for (const call of this.#host.calls.values()) {
      this.showRow(call, false);
      this.showRow(call);
    }
  }

  /** Shows updates after all others. If one throws, none of them is shown again. */
  addPatches(updates: Update[]): void {
    this.#patches.patch((update) => {
      try {
        for (const [target, updater] of updates) update(target as never, updater as never);
      } catch (error) {
        updates.length = 0;
        this.#cache.env.report(error);
      }
    });
  }

  /** Makes the patches again, as a call has lost its own, or has come in among the others. */
  repatch(): void {
    this.#showOnlyUnsettled();
    this.#showPending();
  }

  /** Makes the patches of the calls that have succeeded part of the values, and invalidates tags. */
  settle(tags: Iterable<string>, hasPending: boolean): void {
    if (hasPending) this.#showOnlyUnsettled();
    this.#patches.markSent();
    this.#patches.settle(true);
    this.#patches = new CallPatches(this.#cache);
    this.#showPending();
    this.#patches.invalidate(tags);
  }

  clear(): void {
    batch(() => {
      this.#patches.settle(false);
      for (const call of this.#host.calls.values()) this.showRow(call, false);
    });
  }

  #showOnlyUnsettled(): void {
    this.#patches.settle(false);
    for (const update of this.#host.unsettled) this.addPatches([update]);
  }

  #showPending(): void {
    for (const call of this.#host.calls.values())
      if (call.state === PENDING) this.addPatches(this.#host.updatesOf(call));
  }
}
