// One call of a write. It imports no hook, so a server component may import a file that defines a `mutation`.
import { batch } from "../../cache/batch.js";
import type { StoreState } from "../../cache/cache.js";
import { type CreateCall, inQueue, type Queue } from "../../core/queue.js";
import { asWork } from "../../core/source.js";
import { type AnyState, IDLE } from "../../core/state.js";
import type { Task } from "../../core/task.js";
import type { CallsOf } from "../../hooks/use-effect-callback.js";
import type { MutationOptions, StateOf } from "../../types/hooks.js";
import type { WriteOptions } from "../../types/mutations.js";
import type { ErrorOf, ValueOf } from "../../types/program.js";
import { invalidateInTurn } from "./invalidation.js";
import { CallPatches } from "./patches.js";

export interface MutationProps<Args extends unknown[], P> {
  readonly callback: (...args: Args) => P;
  readonly options: MutationOptions<Args, ErrorOf<P>> | undefined;
  readonly store: StoreState;
}

export type MutationTask<Args extends unknown[], P> = CallsOf<P, MutationProps<Args, P>>;

/** The tags that a call invalidates. `concat` reads one tag as it would a list of one. */
export const tagsFor = <Args extends unknown[]>(
  invalidates: MutationOptions<Args>["invalidates"],
  args: Args,
): string[] =>
  ([] as string[]).concat(
    (typeof invalidates === "function" ? invalidates(...args) : invalidates) || [],
  );

/** A component that is gone may have been the last user's. Its call is about to be stopped. */
export const isOfLastUser = ({ isGone, env }: Task): boolean =>
  isGone && !!env.visit.hasLeft && !!env.provider;

/** Takes the place of a mutation's function when an option's has thrown, so that the call dies of that. */
export const throwing = (error: unknown) => (): never => {
  throw error;
};

/** A call that patches the cache as it is made, and brings the cache up to date as it ends. */
export const writing =
  <Args extends unknown[], P>(
    task: Task,
    queue: Queue,
    patches: CallPatches,
    callback: (...args: Args) => P,
    { optimistic, invalidates, concurrency = "parallel" }: WriteOptions<Args>,
    args: Args,
  ): CreateCall<ValueOf<P>, ErrorOf<P>> =>
  (onEnd) => {
    let tags: string[] = [];
    try {
      if (!isOfLastUser(task)) {
        tags = tagsFor(invalidates, args);
        patches.patch((update) => optimistic?.(update, ...args));
      }
    } catch (error) {
      patches.settle(false);
      callback = throwing(error);
    }
    const build = () => {
      patches.markSent();
      return asWork(callback(...args));
    };
    const takesTurns = concurrency !== "parallel";
    const invalidate = (outcome: AnyState): void => {
      const mayWait = takesTurns && outcome._tag !== "failure" && queue.calls.size > 0;
      invalidateInTurn(queue, (visit) => patches.invalidate(tags, visit), mayWait);
    };
    const call = inQueue(
      task,
      queue,
      takesTurns,
      build,
    )((outcome) =>
      batch(() => {
        patches.end(outcome);
        // An interrupted call invalidates only later, because its program may write until it has stopped.
        if (outcome === IDLE) call.done.then(invalidate);
        else invalidate(outcome);
        onEnd(outcome);
      }),
    );
    return call;
  };

/** Starts a call of a mutation that is written inside a component. */
export const mutate = <Args extends unknown[], P>(
  task: MutationTask<Args, P>,
  { callback, options = {}, store }: MutationProps<Args, P>,
  args: Args,
): Promise<StateOf<P>> =>
  batch(() =>
    task.call(
      writing(task, task.queue, new CallPatches(store.cache), callback, options, args),
      options.concurrency ?? "parallel",
    ),
  );
