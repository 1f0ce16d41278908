// The ways to use an entry from outside a component.
import type { Entry, StoreState } from "../cache/cache.js";
import { isLoading, isQuery } from "../cache/kinds.js";
import { NOW } from "../core/later.js";
import { isDefect } from "../core/runtime.js";
import { type AsyncState, IDLE } from "../core/state.js";
import { reportUndelivered } from "../core/undelivered.js";
import type { Atom } from "../types/atoms.js";

/** Listens without being a reader, so that a failure which no reader sees is reported. */
export const hold = (entry: Entry, listener: () => void): (() => void) => {
  entry.listen(listener);
  entry.removeReader();
  return () => {
    if (entry.listeners.delete(listener)) entry.releaseIfUnused();
  };
};

/**
 * Listens to an atom's entry through `join`, and moves to the atom's new entry when the store gets
 * a new cache.
 */
const followAcrossResets = <A>(
  store: StoreState,
  atom: Atom<A>,
  join: (entry: Entry, listener: () => void) => () => void,
  onChange: (entry: Entry<A>) => void,
): (() => void) => {
  let entry = store.cache.entryOf(atom);
  const listener = (): void => {
    if (entry.cache !== store.cache) {
      stop();
      stop = join((entry = store.cache.entryOf(atom)), listener);
    }
    onChange(entry);
  };
  let stop = join(entry, listener);
  return () => stop();
};

/** A reader that has no error boundary, so what its atom throws is reported. */
export const subscribe = <A>(
  store: StoreState,
  atom: Atom<A>,
  listener: (value: A) => void,
): (() => void) => {
  const join = (entry: Entry, onChange: () => void): (() => void) => {
    entry.cache.hasMounted = true;
    return entry.listen(onChange);
  };
  const unsubscribe = followAcrossResets(store, atom, join, (entry) => {
    const value = entry.read();
    if (Object.is(heard, value)) return;
    heard = value;
    // Neither a broken atom nor a broken listener may keep the other listeners from hearing.
    try {
      if (isDefect(value)) reportUndelivered(value);
      else listener(value);
    } catch (error) {
      entry.cache.env.report(error);
    }
  });
  let heard = store.cache.entryOf(atom).read();
  if (isDefect(heard)) reportUndelivered(heard);
  return unsubscribe;
};

/**
 * Finds a loading input that a prefetch must wait for. Either the input's cached value is known to
 * be wrong, or the entry was skipped while the input had no value.
 */
const awaitedInput = (entry: Entry): Entry | undefined =>
  entry.node
    ?.upstream()
    .find(
      (input) =>
        isQuery(input) &&
        isLoading(input.state) &&
        (input.cached ? input.invalidatedBy : entry.value === IDLE),
    );

/**
 * Inputs are released one level in each microtask. A server's render must wait for that, as only a
 * released entry shows `pending` for its failure, which is what the browser will hydrate.
 */
const inputsReleased = async (entry: Entry): Promise<void> => {
  for (const _input of entry.node?.upstream() ?? []) await NOW;
};

/** Whether an entry that is loading has a value meanwhile, and one for the inputs that it has now. */
const hasStaleValue = (entry: Entry): boolean =>
  isQuery(entry) && !!entry.cached && !entry.node?.hasOtherInputs;

/** A number is the index that `atoms.map(store.prefetch)` passes. */
export type PrefetchOptions = { readonly acceptStale?: boolean | undefined } | number;

/**
 * Keeps an atom running until it has a result. The caller may never look at the result, so a
 * prefetch is no reader, and a failure is reported.
 */
export const prefetch = <A, E>(
  store: StoreState,
  atom: Atom<AsyncState<A, E>>,
  options?: PrefetchOptions,
): Promise<AsyncState<A, E>> =>
  new Promise((done) => {
    const acceptStale = typeof options === "object" && options?.acceptStale;
    let stopWaiting: (() => void) | undefined;
    const check = (entry: Entry<AsyncState<A, E>>): void => {
      stopWaiting?.();
      const outcome = entry.read();
      // The promise resolves early, and the entry is still held until its load ends.
      if (
        acceptStale &&
        !isDefect(outcome) &&
        (outcome._tag === "success" || (isLoading(outcome) && hasStaleValue(entry)))
      )
        done(outcome);
      if (isLoading(outcome)) return;
      const input = awaitedInput(entry);
      if (input) {
        stopWaiting = input.listen(() => isLoading(input.value) || check(entry), true);
        return;
      }
      stop();
      if (isDefect(outcome) && !entry.readerCount) reportUndelivered(outcome);
      const state = isDefect(outcome) ? IDLE : outcome;
      done(entry.cache.isLongLived ? state : inputsReleased(entry).then(() => state));
    };
    const stop = followAcrossResets(store, atom, hold, check);
    check(store.cache.entryOf(atom));
  });
