// One call of a write. It imports no hook, so a server component may import a file that defines a `mutation`.
import { batch } from "../../cache/batch.js";
import type { StoreState } from "../../cache/cache.js";
import { type Defect, defect } from "../../core/runtime.js";
import { asWork } from "../../core/source.js";
import type { Queue } from "../../core/write.js";
import type { CallsOf } from "../../hooks/use-effect-callback.js";
import type { MutationOptions, StateOf } from "../../types/hooks.js";
import type { ErrorOf } from "../../types/program.js";
import { CallPatches } from "./patches.js";

export interface MutationProps<Args extends unknown[], P> {
  readonly callback: (...args: Args) => P;
  readonly options: MutationOptions<Args, ErrorOf<P>> | undefined;
  readonly store: StoreState;
}

export type MutationTask<Args extends unknown[], P> = CallsOf<P, MutationProps<Args, P>>;

/** What a `mutation` adds to a call: the queue that all components share, and its place in the list. */
export interface SharedCall<P> {
  readonly queue: Queue;
  readonly onAccept: () => void;
  readonly onEnd: (outcome: StateOf<P>) => void;
}

/** The tags that a call invalidates. `concat` reads one tag as it would a list of one. */
export const tagsFor = <Args extends unknown[]>(
  invalidates: MutationOptions<Args>["invalidates"],
  args: Args,
): string[] =>
  ([] as string[]).concat(
    (typeof invalidates === "function" ? invalidates(...args) : invalidates) || [],
  );

export const mutate = <Args extends unknown[], P>(
  task: MutationTask<Args, P>,
  { callback, options, store }: MutationProps<Args, P>,
  args: Args,
  shared?: SharedCall<P>,
): Promise<StateOf<P>> => {
  const { optimistic, invalidates, concurrency = "parallel" } = options ?? {};
  const patches = new CallPatches(store.cache);
  /** The tags that the call has yet to invalidate. */
  let tags: string[] = [];
  /** What an option's function threw. The call dies of it, as if `callback` had thrown it. */
  let thrown: Defect | undefined;

  const onAccept = (): void => {
    shared?.onAccept();
    // A component that is gone may have been the last user's, whose call is about to be stopped.
    if (task.isGone && task.env.visit.hasLeft && task.env.provider) return;
    try {
      tags = tagsFor(invalidates, args);
      patches.patch((update) => optimistic?.(update, ...args));
    } catch (error) {
      thrown = defect(error);
    }
  };
  const build = () => {
    if (thrown) throw thrown.error;
    patches.markSent();
    return asWork(callback(...args));
  };
  const onEnd = (outcome: StateOf<P>): StateOf<P> => {
    batch(() => {
      patches.settle(outcome._tag === "success");
      if (outcome._tag !== "idle") patches.invalidate(tags.splice(0));
      shared?.onEnd(outcome);
    });
    return outcome;
  };
  const done = batch(() => task.call(build, concurrency, onEnd, onAccept, shared?.queue));
  // An interrupted call invalidates only now, because its program may write until it has stopped.
  done.then(() => patches.invalidate(tags));
  return done;
};
