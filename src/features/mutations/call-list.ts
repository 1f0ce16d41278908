// One user's calls of all mutations. The list belongs to the identity, as plain atoms do, so it
// outlasts new services and a visitor's sign-in.
import { batch, enqueue } from "../../cache/batch.js";
import { perCache } from "../../cache/per-cache.js";
import type { Identity } from "../../core/generation.js";
import type { CreateCall, Queue } from "../../core/queue.js";
import type { MutationCall } from "../../types/mutations.js";
import type { AnyTask, MutationDefinition } from "./definition.js";

export type ListedCall = MutationCall<unknown[], unknown>;

/** Whose call a row is. A stored call knows its mutation only by name. */
export type CallOwner = MutationDefinition | string;

export interface Row {
  readonly of: CallOwner;
  readonly call: ListedCall;
  /** The queue that the call takes turns in, unless it is stored or runs beside others. */
  readonly queue?: Queue | undefined;
}

const owns = (definition: MutationDefinition, of: CallOwner): boolean =>
  of === definition || of === definition.name;

export class CallList {
  /** By id, oldest first. Only `setRow` writes it. */
  readonly rows = new Map<string, Row>();
  /** The queue of each scope, and of each mutation that has no scope, while a call is in it. */
  readonly queues = new Map<CallOwner, Queue>();
  /** The components that list calls, each with its mutation. */
  readonly listeners = new Map<() => void, MutationDefinition>();
  /** Hears of a row's new call, while `rows` has the old one. `useOnFailure` sets this. */
  declare beforeRow?: (of: CallOwner, call: ListedCall | undefined) => void;
  readonly #listed = new Map<MutationDefinition, readonly ListedCall[]>();

  /** A mutation's calls. It is the same array until one of them changes. */
  listedFor(definition: MutationDefinition): readonly ListedCall[] {
    let listed = this.#listed.get(definition);
    if (!listed) {
      const rows = [...this.rows.values()].filter(({ of }) => owns(definition, of));
      listed = rows.map(({ call }) => call);
      this.#listed.set(definition, listed);
    }
    return listed;
  }

  /** Whether a component lists such calls. If so, their failures need not be reported. */
  isShown(of: CallOwner): boolean {
    return [...this.listeners.values()].some((definition) => owns(definition, of));
  }

  /** Adds or changes a row, or with no `call` removes it. */
  setRow(of: CallOwner, id: string, call?: ListedCall, queue?: Queue): void {
    this.beforeRow?.(of, call);
    if (call) this.rows.set(id, { of, call, queue });
    else if (!this.rows.delete(id)) return;
    for (const definition of this.#listed.keys())
      if (owns(definition, of)) this.#listed.delete(definition);
    batch(() => enqueue(this));
  }

  notify(): void {
    for (const listener of this.listeners.keys()) listener();
  }
}

/** Gives the way to store and send a new call, or `undefined` to let the hook run it. */
export type StoreCall = (
  task: AnyTask,
  definition: MutationDefinition,
  args: unknown[],
) => CreateCall | undefined;

export interface CallsInCache {
  readonly callList: CallList;
  /** `OfflineBoundary` sets this. */
  storeCall?: StoreCall | undefined;
  onEnd(): void;
}

const lists = /* @__PURE__ */ new WeakMap<Identity, CallList>();

export const callsIn = /* @__PURE__ */ perCache(({ env: { identity } }): CallsInCache => {
  const callList = lists.get(identity) ?? new CallList();
  lists.set(identity, callList);
  // After a reset, the listeners must look for the next user's list.
  return { callList, onEnd: () => void enqueue(callList) };
});
