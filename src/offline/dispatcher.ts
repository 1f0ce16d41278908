import { batch } from "../cache/batch.js";
import type { Cache } from "../cache/cache.js";
import type { Call } from "../core/call.js";
import { type Generation, visitsOf } from "../core/generation.js";
import { Run } from "../core/run.js";
import { defect, isDefect, type Outcome } from "../core/runtime.js";
import { asWork } from "../core/source.js";
import { type AnyState, IDLE, PENDING } from "../core/state.js";
import { markDelivered } from "../core/undelivered.js";
import type { Queue as CallQueue } from "../core/write.js";
import { tagsFor } from "../features/mutations/mutate.js";
import type {
  AnyTask,
  CallList,
  ListedCall,
  MutationDefinition,
} from "../features/mutations/mutation.js";
import { tellOtherUser } from "../hooks/other-user.js";
import { isTransient } from "../http/transient.js";
import { asTarget, type Updater } from "../store/changes.js";
import { type Database, offlineError } from "./database.js";
import type { UserKey } from "./format.js";
import { Queue, type QueuedCall, type QueueListener } from "./queue.js";
import type { SavedValues, Update } from "./saved-values.js";
import { type Attempt, Sender, type SenderHost } from "./sender.js";
import { Writes, type WritesHost } from "./writes.js";

/** A tab leaves a call that it cannot run to the tab that made it, until that is silent this often. */
const MOST_PASSES = 8;

/** The call waits out a 401 too, as its user may sign in again. */
const mayPass = (error: unknown): boolean =>
  isTransient(error) || (error as { status?: unknown })?.status === 401;

/** What a call does to the cache. */
interface Effects {
  readonly updates: Update[];
  readonly tags: readonly string[];
}

const effectsOf = (definition: MutationDefinition | undefined, { args }: QueuedCall): Effects => {
  const { optimistic, invalidates } = definition?.options ?? {};
  const updates: Update[] = [];
  const update = (target: never, updater: Updater): void =>
    void updates.push([asTarget(target), updater]);
  optimistic?.(update as never, ...args);
  return { updates, tags: tagsFor(invalidates, [...args]) };
};

/** Joins one user's queue to the app: it takes calls from hooks, runs them, and shows how they stand. */
export class Dispatcher implements QueueListener, SenderHost, WritesHost {
  readonly queue: Queue;
  readonly sender: Sender;
  /** The caches that show the queue. There are two while new services have yet to commit. */
  readonly views = new Map<Cache, Writes>();
  mutations: readonly MutationDefinition[] = [];
  /** Whose services a call runs with. There is none until the boundary mounts, or once it has gone. */
  generation: Generation | undefined;
  #isClosed = false;
  readonly #database: Database;
  readonly #values: SavedValues;
  readonly #effects = new WeakMap<QueuedCall, Effects>();
  /** How to tell the hook that made a call of its outcome. */
  readonly #hooks = new Map<QueuedCall, (outcome: Outcome) => void>();
  /** The calls whose patches are showing, and that have yet to end. */
  readonly #pending = new Set<QueuedCall>();
  /** Those of the calls that have ended since the queue last emptied or stalled. */
  readonly #tags = new Set<string>();
  /** How often this tab has left a call to another since one last ran a call. */
  #passes = 0;
  #running: { readonly call: QueuedCall; readonly run: Run } | undefined;

  constructor(database: Database, userKey: UserKey, values: SavedValues) {
    this.#database = database;
    this.#values = values;
    this.queue = new Queue(database, userKey, this);
    this.sender = new Sender(database, this.queue, this);
  }

  get calls(): Queue["calls"] {
    return this.queue.calls;
  }

  get unsettled(): Update[] {
    return this.#values.unsettled;
  }

  showIn(cache: Cache): void {
    batch(() => {
      const view = new Writes(cache, this);
      this.views.set(cache, view);
      view.repatch();
    });
  }

  close(): void {
    this.#isClosed = true;
    this.generation = undefined;
    this.#running?.run.stop();
    this.sender.stopWaiting();
    this.#settle();
    for (const view of this.views.values()) view.clear();
    this.views.clear();
    for (const tell of this.#hooks.values()) tell(IDLE);
    this.queue.disconnect(({ name }) =>
      this.#database.report(offlineError(`A call of "${name}" could not be stored, and is lost.`)),
    );
  }

  updatesOf(call: QueuedCall): Update[] {
    return this.#effectsOf(call).updates;
  }

  rowOf(call: QueuedCall): ListedCall {
    return {
      args: call.args as unknown[],
      state: call.state as ListedCall["state"],
      retry: () =>
        void (this.#isClosed || this.queue.mark(call, PENDING).then(() => this.sender.sendNow())),
      discard: () =>
        void (!this.#isClosed && this.calls.has(call.id) && this.queue.end(call, IDLE)),
    };
  }

  divertFor(definition: MutationDefinition): CallList["divert"] {
    return (task, args) => {
      // A component that is gone may have been the last user's. Its call is stopped as any other is.
      const hasLeft = visitsOf(task.env, !task.isGone).some((visit) => visit.hasLeft);
      if (hasLeft || this.#isClosed || !this.mutations.includes(definition)) return;
      const createCall = (_task: unknown, _build: unknown, onEnd: (state: AnyState) => void) =>
        this.#createCall(task, definition, args, onEnd);
      const queue = { calls: new Set(), createCall } as CallQueue;
      return task.call(() => IDLE, "parallel", undefined, undefined, queue);
    };
  }

  onCall(call: QueuedCall, before: AnyState): void {
    const { state } = call;
    const isRetry = state === PENDING && before._tag === "failure";
    const wasPending = this.#pending.delete(call);
    if (state._tag === "success") this.#passes = 0;
    if (state !== PENDING && this.#running?.call === call) this.#running.run.stop();
    batch(() => {
      if (state === PENDING) this.#pending.add(call);
      // A request that has failed or been discarded may still have reached the server.
      else if (wasPending || state._tag === "success")
        for (const tag of this.#effectsOf(call).tags) this.#tags.add(tag);
      if (state._tag === "success") this.unsettled.push(...this.updatesOf(call));
      for (const view of this.views.values()) {
        view.showRow(call);
        if (state === PENDING && !isRetry) view.addPatches(this.updatesOf(call));
        else if (state._tag === "success" ? !wasPending : wasPending || isRetry) view.repatch();
      }
      if (state !== PENDING) this.#hooks.get(call)?.(state);
      if (!this.#pending.size) this.#settle();
    });
    if (isRetry) this.sender.sendFromOldest();
    else if (state === PENDING) this.sender.send();
    // The server has answered another tab.
    else if (wasPending && this.sender.isWaiting && state !== IDLE) this.sender.sendNow();
  }

  onReorder(): void {
    batch(() => {
      for (const view of this.views.values()) {
        view.sortRows();
        view.repatch();
      }
    });
  }

  onPresentUser(user: UserKey): void {
    if (user === this.queue.userKey) this.sender.sendNow();
    else {
      this.#running?.run.stop();
      this.#settle();
      tellOtherUser(this.generation, JSON.parse(user));
    }
  }

  onStalled(delay: number): void {
    this.#passes = 0;
    if (!this.#isClosed) this.sender.wait(delay);
  }

  onStall(): void {
    this.#settle();
  }

  maySend(): boolean {
    const { generation, queue } = this;
    return generation?.phase === "mounted" && queue.presentUser === queue.userKey;
  }

  async attempt(call: QueuedCall): Promise<Attempt> {
    const { report } = this.#database;
    const definition = this.#definitionOf(call);
    const hasHook = this.#hooks.has(call);
    let state: Exclude<Attempt, undefined>;
    if (definition) {
      const outcome = await this.#run(call, definition);
      if (!outcome) return;
      try {
        if (isDefect(outcome)) throw outcome.error;
        if (outcome._tag === "idle") throw offlineError(`"${call.name}" interrupted itself.`);
        if (outcome._tag === "failure" && (definition.options.retryWhile ?? mayPass)(outcome.error))
          return { _tag: "stall", error: outcome.error };
        state = outcome as typeof state;
      } catch (error) {
        // It is no `E`, so it is not for the hook's state or its `onError`.
        this.#hooks.get(call)?.(IDLE);
        report(error);
        return { _tag: "failure", error };
      }
    } else {
      if (call.isFromOtherTab && this.#passes++ < MOST_PASSES) return { _tag: "pass" };
      const error = offlineError(`"${call.name}" is not among OfflineBoundary's mutations.`);
      state = { _tag: "failure", error };
    }
    if (state._tag === "success") this.#values.patchStored(this.updatesOf(call));
    if (state._tag === "failure" && !hasHook && !this.#isListed(call)) report(state.error);
    return state;
  }

  /** It gives nothing if the run was stopped before it had succeeded. */
  async #run(call: QueuedCall, definition: MutationDefinition): Promise<Outcome | undefined> {
    // The definition gives the run its runtime, and the inspector a name for it.
    const run = new Run({ ...definition, env: this.generation as Generation }, "call");
    this.#running = { call, run };
    const outcome = await new Promise<Outcome | undefined>((resolve) =>
      run.start(
        () => asWork(definition.callback(...call.args)),
        (ended, wasStopped) => resolve(wasStopped && ended._tag !== "success" ? undefined : ended),
      ),
    );
    this.#running = undefined;
    await run.stop();
    return outcome;
  }

  /** The hook's part in a call. Interrupting that leaves the call itself in the queue. */
  #createCall(
    task: AnyTask,
    definition: MutationDefinition,
    args: unknown[],
    onEnd: (state: AnyState) => void,
  ): Call {
    let call: QueuedCall | undefined;
    let resolve: (state: AnyState) => void;
    const tell = (outcome: Outcome): void =>
      task.settle(outcome, false, (state) => {
        this.#hooks.delete(call as QueuedCall);
        if (call && this.#isListed(call)) markDelivered(state);
        resolve(state);
        onEnd(state);
      });
    const start = (): void => {
      try {
        call = this.queue.create(definition.name, args);
        this.#effects.set(call, effectsOf(definition, call));
        this.#hooks.set(call, tell);
        this.queue.add(call);
      } catch (error) {
        tell(defect(error));
      }
    };
    return { done: new Promise((done) => (resolve = done)), start, interrupt: () => tell(IDLE) };
  }

  #settle(): void {
    if (!this.#tags.size && !this.unsettled.length) return;
    batch(() => {
      for (const view of this.views.values()) view.settle(this.#tags, this.#pending.size > 0);
      this.#tags.clear();
      this.unsettled.length = 0;
    });
  }

  #definitionOf({ name }: QueuedCall): MutationDefinition | undefined {
    return this.mutations.find((definition) => definition.name === name);
  }

  /** A call from storage is sent even if its options now throw, as they may for old arguments. */
  #effectsOf(call: QueuedCall): Effects {
    let effects = this.#effects.get(call);
    try {
      effects ??= effectsOf(this.#definitionOf(call), call);
    } catch (error) {
      effects = { updates: [], tags: [] };
      this.#database.report(error);
    }
    this.#effects.set(call, effects);
    return effects;
  }

  /** Whether a component is showing the list that a call is in. */
  #isListed(call: QueuedCall): boolean {
    const lists = [...this.views.values()].flatMap((view) => view.listsOf(call));
    return lists.some(({ listeners }) => listeners.size);
  }
}
