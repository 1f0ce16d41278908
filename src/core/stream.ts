import { defect, type FromAsync, type Outcome } from "./runtime.js";
import { failure, success } from "./state.js";

/** Sets a stream hook's value. A run's first updater gets `undefined`. */
export type Emit<A> = (next: A | ((current: A | undefined) => A)) => void;

/**
 * The result of a program that will emit no more. Any other success may have left a subscription
 * in its scope, so only this one tells the hook that waiting for a first value is pointless.
 */
export const ENDED: unique symbol = Symbol();

// A generator cannot return while it is in an `await`, which may never end. Without a bound, the
// next run would wait for it for ever.
const RETURN_WAIT_MS = 250;

/** Runs a function as a finalizer of the current scope, which waits for its promise. */
export type WithFinalizer = (finalizer: () => Promise<unknown>, program: unknown) => unknown;

export const bindFromAsyncIterable =
  (fromAsync: FromAsync, withFinalizer: WithFinalizer) =>
  (open: (signal: AbortSignal) => AsyncIterable<unknown>, onThrow?: (thrown: unknown) => unknown) =>
  (emit: Emit<unknown>): unknown => {
    let unfinished: AsyncIterator<unknown> | undefined;

    const pump = async (signal: AbortSignal): Promise<Outcome> => {
      const iterator = open(signal)[Symbol.asyncIterator]();
      unfinished = iterator;
      try {
        for (;;) {
          const { done, value } = await iterator.next();
          if (done || signal.aborted) return success(ENDED);
          emit(() => value);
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

    return withFinalizer(
      close,
      fromAsync((signal) =>
        pump(signal)
          .catch((thrown) => (onThrow ? failure(onThrow(thrown)) : defect(thrown)))
          .catch(defect),
      ),
    );
  };
