// A mutation is defined outside components, so its calls belong to the store.
import { batch, enqueue } from "../../cache/batch.js";
import type { Cache, Extension } from "../../cache/cache.js";
import { perCache } from "../../cache/per-cache.js";
import { type Call, createCall } from "../../core/call.js";
import { inDevelopment } from "../../core/development.js";
import type { Runtime } from "../../core/runtime.js";
import { type AnyState, PENDING } from "../../core/state.js";
import { markDelivered } from "../../core/undelivered.js";
import type { Queue, Turns } from "../../core/write.js";
import type { Mutation, MutationCall, MutationDefinitionOptions } from "../../types/mutations.js";
import type { ErrorOf, ValueOf } from "../../types/program.js";
import { type MutationProps, type MutationTask, mutate } from "./mutate.js";

export type ListedCall = MutationCall<unknown[], unknown>;
export type AnyTask = MutationTask<unknown[], unknown>;

/** What a mutation is inside. */
export interface MutationDefinition {
  readonly name: string;
  /** For a stored call, which runs with no hook. */
  readonly runtime: Runtime;
  readonly callback: (...args: unknown[]) => unknown;
  readonly options: MutationDefinitionOptions<unknown[], unknown>;
  readonly start: typeof mutate<unknown[], unknown>;
}

/** The calls of one mutation in one cache: their queue, and the list that `useMutationCalls` shows. */
export class CallList implements Queue {
  readonly calls = new Set<Call>();
  readonly listeners = new Set<() => void>();
  /**
   * Takes over a new call, or gives `undefined` to let the hook run it. `OfflineBoundary` sets
   * this.
   */
  divert: ((task: AnyTask, args: unknown[]) => Promise<AnyState> | undefined) | undefined;
  /** The listed calls, oldest first. Whoever adds a row chooses its id. */
  readonly #rows = new Map<unknown, ListedCall>();
  #shown: readonly ListedCall[] | undefined;

  constructor(
    readonly name: string,
    readonly turns: Turns,
  ) {}

  /** Hears of the next call that is made. */
  accepted: ((call: Call) => void) | undefined;

  readonly createCall: typeof createCall = (...args) => {
    const call = createCall(...args);
    this.accepted?.(call);
    this.accepted = undefined;
    return call;
  };

  /** The same array until the list changes. */
  get listed(): readonly ListedCall[] {
    return (this.#shown ??= [...this.#rows.values()]);
  }

  /** Adds or changes a row, or with none removes it. */
  setRow(id: unknown, row?: ListedCall): void {
    if (row) this.#rows.set(id, row);
    else if (!this.#rows.delete(id)) return;
    this.#shown = undefined;
    batch(() => enqueue(this));
  }

  notify(): void {
    for (const listener of this.listeners) listener();
  }
}

/** Each mutation that has been used in a cache, with its calls. */
interface CallLists extends Extension {
  readonly lists: Map<MutationDefinition, CallList>;
  /** Hears of each new list. `OfflineBoundary` sets it. */
  onList?: (list: CallList, definition: MutationDefinition) => void;
}

export const callListsIn = /* @__PURE__ */ perCache((): CallLists => {
  const lists = new Map<MutationDefinition, CallList>();
  return { lists, onEnd: () => lists.forEach((list) => void enqueue(list)) };
});

const turnsOf = ({ env }: Cache, definition: MutationDefinition): Turns => {
  const turns = ((env.identity as { turns?: WeakMap<object, Turns> }).turns ??= new WeakMap());
  if (!turns.has(definition)) turns.set(definition, {});
  return turns.get(definition) as Turns;
};

export const callListOf = (cache: Cache, definition: MutationDefinition): CallList => {
  const { lists, onList } = callListsIn(cache);
  let list = lists.get(definition);
  if (!list) {
    lists.set(definition, (list = new CallList(definition.name, turnsOf(cache, definition))));
    onList?.(list, definition);
  }
  return list;
};

export const definitionOf = (given: Mutation<never, unknown, unknown>): MutationDefinition => {
  inDevelopment(() => {
    if ((given as Partial<MutationDefinition> | undefined)?.start) return;
    throw new Error('effect-micro-hooks: expected a mutation. Make one with mutation("name", fn).');
  });
  return given as typeof given & MutationDefinition;
};

const startCall = (
  definition: MutationDefinition,
  task: AnyTask,
  props: MutationProps<unknown[], unknown>,
  args: unknown[],
  options = definition.options,
): Promise<AnyState> => {
  const { callback } = definition;
  const { concurrency = "parallel" } = options;
  // Under `drop` a retry would be lost, and under `latest` it would stop a newer write.
  const forRetry: typeof options =
    concurrency === "parallel" ? options : { ...options, concurrency: "queue" };
  const { cache } = props.store;
  const list = callListOf(cache, definition);
  const diverted = list.divert?.(task, args);
  if (diverted) return diverted;

  let call: Call | undefined;
  let failed: ListedCall | undefined;
  /** Removes the call from the list if it has failed, and says whether it did. */
  const takeFailure = (): boolean => {
    const hadFailed = !!failed;
    failed = undefined;
    if (hadFailed) list.setRow(pending);
    return hadFailed;
  };
  const pending: ListedCall = {
    args,
    state: PENDING,
    retry: () =>
      batch(() => {
        // After a reset, the hook's calls are the next user's.
        if (takeFailure() && props.store.cache === cache)
          startCall(definition, task, props, args, forRetry);
      }),
    discard: () => void (takeFailure() || call?.interrupt()),
  };
  return mutate(task, { ...props, callback, options: options as typeof props.options }, args, {
    queue: list,
    onAccept: () => {
      list.accepted = (made) => (call = made);
      list.setRow(pending, pending);
    },
    onEnd: (outcome) => {
      if (outcome._tag === "failure") failed = { ...pending, state: outcome };
      if (failed && list.listeners.size) markDelivered(outcome);
      list.setRow(pending, failed);
    },
  });
};

/** Each entry point gives it a signature that checks the program's services. */
export const bindMutation =
  (runtime: Runtime) =>
  <Args extends unknown[], P>(
    name: string,
    callback: (...args: Args) => P,
    options: MutationDefinitionOptions<Args, ErrorOf<P>> = {},
  ): Mutation<Args, ValueOf<P>, ErrorOf<P>> => {
    inDevelopment(() => {
      if (typeof name === "string" && name && typeof callback === "function") return;
      throw new Error(
        'effect-micro-hooks: a mutation needs a name and then a function, as in mutation("rename", (id, title) => save(id, title)).',
      );
    });
    const start: MutationDefinition["start"] = (task, props, args) =>
      startCall(definition, task, props, args) as ReturnType<MutationDefinition["start"]>;
    const definition = { name, runtime, callback, options, start } as MutationDefinition;
    return definition as MutationDefinition & Mutation<Args, ValueOf<P>, ErrorOf<P>>;
  };
