import * as Effect from "effect/Effect";
import type * as Stream from "effect/Stream";
import {
  type AsyncState,
  fromStream,
  runStreamInto,
  type SetStateAsEffect,
  streamWithPendingState,
  useEffectState,
  useEffectStream,
} from "#hooks";
import { type Api, type Busy, count } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

declare const ticks: Stream.Stream<number, Busy>;
declare const remote: Stream.Stream<number, never, Api>;

export const useStreams = () => {
  typeOf(useEffectStream(fromStream(ticks), [])).is<AsyncState<number, Busy>>();
  // @ts-expect-error: Api is not registered
  useEffectStream(fromStream(remote), []);

  const setAsEffect: SetStateAsEffect<number> = useEffectState(0)[2];
  typeOf(runStreamInto(ticks, setAsEffect)).is<Effect.Effect<void, Busy>>();
  typeOf(runStreamInto(remote, () => Effect.void)).is<Effect.Effect<void, never, Api>>();
  typeOf(streamWithPendingState(count)).is<Stream.Stream<AsyncState<number, Busy>>>();
};
