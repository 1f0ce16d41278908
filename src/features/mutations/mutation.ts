// A mutation is defined outside components, so its calls belong to the user.
import { batch } from "../../cache/batch.js";
import { nextMoment } from "../../cache/time.js";
import { inDevelopment } from "../../core/development.js";
import type { CreateCall } from "../../core/queue.js";
import type { Runtime } from "../../core/runtime.js";
import { type AnyState, PENDING } from "../../core/state.js";
import { markDelivered } from "../../core/undelivered.js";
import type { Mutation, MutationDefinitionOptions } from "../../types/mutations.js";
import type { ErrorOf, ValueOf } from "../../types/program.js";
import { AwaitedPatches, awaitingRefresh } from "./await-refresh.js";
import { CallList, callsIn, type ListedCall, type Row } from "./call-list.js";
import type { AnyTask, MutationDefinition } from "./definition.js";
import { isOfLastUser, type MutationProps, writing } from "./mutate.js";
import { MutationPatches } from "./mutation-patches.js";
import { belongingTo, concurrencyFor, rivalsAmong } from "./rivals.js";
import { checkScope, scopeFor } from "./scope.js";

/** A call that is on a list from when it is made, until it succeeds, is interrupted or is dismissed. */
const listed =
  (
    list: CallList,
    definition: MutationDefinition,
    { id, args, queue }: Pick<ListedCall, "id" | "args"> & Pick<Row, "queue">,
    sendAgain: () => void,
    create: CreateCall,
  ): CreateCall =>
  (onEnd) => {
    let hasFailed = false;
    /** Removes the call from the list if it has failed, and says whether it did. */
    const takeFailure = (): boolean => {
      if (!hasFailed) return false;
      hasFailed = false;
      list.setRow(definition, id);
      return true;
    };
    const row: ListedCall = {
      id,
      args,
      state: PENDING,
      retry: () => batch(() => void (takeFailure() && sendAgain())),
      discard: () => void (takeFailure() || call.interrupt()),
    };
    list.setRow(definition, id, row, queue);
    const call = create((outcome) => {
      const failed =
        outcome._tag === "failure" ? ({ ...row, state: outcome } as ListedCall) : undefined;
      hasFailed = !!failed;
      if (failed && list.isShown(definition)) markDelivered(outcome);
      list.setRow(definition, id, failed);
      onEnd(outcome);
    });
    return call;
  };

/** `retriedId` is the id of the failed call that this one sends again. */
const startCall = (
  definition: MutationDefinition,
  task: AnyTask,
  props: MutationProps<unknown[], unknown>,
  args: unknown[],
  retriedId?: string,
): Promise<AnyState> => {
  const { options } = definition;
  const { cache } = props.store;
  const { callList, storeCall } = callsIn(cache);
  const { scope, callback } = scopeFor(definition, args);
  const stored = storeCall?.(task, definition, args);
  inDevelopment(() => checkScope(callList, definition, scope, !!stored));
  if (stored) return task.call(stored, "parallel");

  // The last user's call must neither show to the next one, nor meet their calls.
  const list = isOfLastUser(task) ? new CallList() : callList;
  const key = scope ?? definition;
  const queue = list.queues.get(key) ?? { calls: new Set() };
  const concurrency = concurrencyFor(definition, scope, !!retriedId);
  // A hook's call that awaits a refresh has left the queue, and is still pending.
  const others =
    concurrency === "drop" || concurrency === "latest" ? [...queue.calls, ...task.calls] : [];

  const id = retriedId ?? `${nextMoment()}`;
  // After a reset, the hook's calls are the next user's.
  const sendAgain = (): unknown =>
    props.store.cache === cache && startCall(definition, task, props, args, id);
  const patches = new (options.awaitRefresh ? AwaitedPatches : MutationPatches)(
    cache,
    definition,
    args,
  );
  const write = belongingTo(
    definition,
    scope,
    writing(task, queue, patches, callback, { ...options, concurrency }, args),
  );
  const row = { id, args, queue: concurrency === "parallel" ? undefined : queue };
  const create = listed(list, definition, row, sendAgain, (onEnd) => {
    list.queues.set(key, queue);
    const call = write(onEnd);
    queue.tail?.then(() => {
      if (!queue.tail && !queue.calls.size && list.queues.get(key) === queue)
        list.queues.delete(key);
    });
    return call;
  });
  return task.call(
    patches instanceof AwaitedPatches
      ? belongingTo(definition, scope, awaitingRefresh(task, queue, patches, create))
      : create,
    concurrency,
    rivalsAmong(others, definition, scope),
  );
};

/** Each entry point gives it a signature that checks the program's services. */
export const bindMutation =
  (runtime: Runtime) =>
  <Args extends unknown[], P>(
    name: string,
    callback: (...args: Args) => P,
    options: MutationDefinitionOptions<Args, ErrorOf<P>, ValueOf<P>> = {},
  ): Mutation<Args, ValueOf<P>, ErrorOf<P>> => {
    inDevelopment(() => {
      if (typeof name === "string" && name && typeof callback === "function") return;
      throw new Error(
        'effect-micro-hooks: a mutation needs a name and then a function, as in mutation("rename", (id, title) => save(id, title)).',
      );
    });
    const start: MutationDefinition["start"] = (task, props, args) =>
      batch(() => startCall(definition, task, props, args));
    const definition = { name, runtime, callback, options, start } as MutationDefinition;
    return definition as MutationDefinition & Mutation<Args, ValueOf<P>, ErrorOf<P>>;
  };
