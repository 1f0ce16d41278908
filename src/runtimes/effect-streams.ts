import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { type AsyncState, failure, pending, success } from "../core/state.js";
import { type Emit, ENDED } from "../core/stream.js";

/** Runs a stream to its end, passing each element to `consume`. */
export const runStreamInto = <A, E, R, E2 = never, R2 = never>(
  stream: Stream.Stream<A, E, R>,
  consume: (element: A) => Effect.Effect<void, E2, R2>,
): Effect.Effect<void, E | E2, R | R2> => Stream.runForEach(stream, consume);

/** Makes the first argument of `useEffectStream` from a `Stream`. */
export const fromStream =
  <A, E, R>(stream: Stream.Stream<A, E, R>): ((emit: Emit<A>) => Effect.Effect<unknown, E, R>) =>
  (emit) =>
    Effect.as(
      runStreamInto(stream, (element) => Effect.sync(() => emit(() => element))),
      ENDED,
    );

/** A stream of `pending`, and then of the effect's `success` or `failure`. */
export const streamWithPendingState = <A, E, R>(
  effect: Effect.Effect<A, E, R>,
): Stream.Stream<AsyncState<A, E>, never, R> =>
  Stream.concat(
    Stream.succeed(pending<A, E>()),
    Stream.fromEffect(Effect.match(effect, { onSuccess: success<A, E>, onFailure: failure<A, E> })),
  );
