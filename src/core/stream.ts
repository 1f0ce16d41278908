import type { Effect } from "effect/Effect";
import { defect, type FromAsync, type Outcome } from "./runtime.js";
import { failure, success } from "./state.js";

/** Sets the value of a stream hook or atom. A run's first updater gets `undefined`. */
export type Emit<A> = (next: A | ((current: A | undefined) => A)) => void;

/** Emits a whole value. Only a function is wrapped, as it would be taken for an updater. */
const emitValue = <A>(emit: Emit<A>, value: A): void =>
  emit(typeof value === "function" ? () => value : value);

/**
 * The result of a program that will emit no more. A program that succeeds with another value may
 * have left a subscription in its scope, so the hook goes on waiting for values.
 */
export const ENDED: unique symbol = Symbol();

// A generator cannot return while it is in an `await`, which may never end. Without a bound, the
// next run would wait for it for ever.
const RETURN_WAIT_MS = 250;

/**
 * Calls `prepare` for each execution. It runs the function as a finalizer of the current scope,
 * which waits for its promise.
 */
export type WithFinalizer<Brand> = <A, E>(
  prepare: () => [program: Effect<A, E> & Brand, finalizer: () => Promise<unknown>],
) => Effect<A, E> & Brand;

export const bindFromAsyncIterable =
  <Brand>(fromAsync: FromAsync<Brand>, withFinalizer: WithFinalizer<Brand>) =>
  <A, E>(open: (signal: AbortSignal) => AsyncIterable<A>, onThrow?: (thrown: unknown) => E) =>
  (emit: Emit<A>): Effect<unknown, E> & Brand =>
    withFinalizer(() => {
      let unfinished: AsyncIterator<A> | undefined;

      const pump = async (signal: AbortSignal): Promise<Outcome<unknown, E>> => {
        const iterator = open(signal)[Symbol.asyncIterator]();
        unfinished = iterator;
        try {
          for (;;) {
            const { done, value } = await iterator.next();
            if (done || signal.aborted) return success(ENDED);
            emitValue(emit, value);
          }
        } finally {
          if (!signal.aborted) unfinished = undefined;
        }
      };

      const close = (): Promise<unknown> =>
        new Promise((closed, failed) => {
          const returned = unfinished?.return?.();
          const timer = setTimeout(closed, RETURN_WAIT_MS);
          Promise.resolve(returned)
            .then(closed, failed)
            .finally(() => clearTimeout(timer));
        });

      const program = fromAsync<unknown, E>((signal) =>
        pump(signal)
          .catch((thrown) => (onThrow ? failure(onThrow(thrown)) : defect(thrown)))
          .catch(defect),
      );
      return [program, close];
    });
