import {
  type AsyncState,
  type Emit,
  fromAsyncIterable,
  useEffectResult,
  useEffectState,
  useEffectStream,
  useRunEffect,
} from "#hooks";
import { Fx } from "#programs";
import { type Busy, count, type Gone, id, load, save, type User } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

type UserState = AsyncState<User, Gone>;

declare const numbers: () => AsyncIterable<number>;
declare const busy: Busy;

export const useSources = () => {
  typeOf(useRunEffect(count, [])).is<void>();
  typeOf(useEffectResult(load("1"), [])).is<[UserState, () => void]>();
  typeOf(useEffectResult(() => load("1"), [])[0]).is<UserState>();
  typeOf(useEffectResult(id ? load(id) : null, [id])[0]).is<UserState>();
  typeOf(useEffectResult(() => id !== undefined && load(id), [id])[0]).is<UserState>();
  typeOf(useEffectResult(() => (id ? load(id) : undefined), [id])[0]).is<UserState>();
  typeOf(useEffectResult(Fx.succeed(1), [])[0]).is<AsyncState<number, never>>();
  typeOf(useEffectResult(null, [])[0]).is<AsyncState<never, never>>();

  const generated = Fx.gen(function* () {
    yield* Fx.acquireRelease(count, () => Fx.void);
    yield* Fx.forkScoped(save);
    return yield* load("1");
  });
  typeOf(useEffectResult(generated, [])[0]).is<AsyncState<User, Gone | Busy>>();
  // As for `suspend`, branches with different errors need their union spelled out.
  useEffectResult<User, Gone | Busy>(() => (id ? load(id) : Fx.fail(busy)), [id]);

  // @ts-expect-error: deps are required
  useEffectResult(count);
  // @ts-expect-error: a promise is not a program
  useEffectResult(async () => 1, []);
  // @ts-expect-error: nor is a value
  useRunEffect(1, []);
};

export const useErrorHandlers = () => {
  useRunEffect(count, [], { onError: (error) => typeOf(error).is<Busy>() });
  useEffectResult(() => count, [], { onError: (error) => typeOf(error).is<Busy>() });
  typeOf(useEffectResult(load("1"), [], { onError: (_: unknown) => {} })[0]).is<UserState>();
  // @ts-expect-error: this handler takes another error
  useEffectResult(count, [], { onError: (_: Gone) => {} });
};

export const useStreams = () => {
  const state = useEffectStream((emit: Emit<number[]>) => {
    typeOf(emit([1])).is<void>();
    emit((before) => before ?? []);
    // @ts-expect-error: a run's first updater gets undefined
    emit((before) => [...before, 1]);
    // @ts-expect-error: not the declared value
    emit("text");
    return save;
  }, []);
  typeOf(state).is<AsyncState<number[], Busy>>();
  typeOf(useEffectStream<number, Busy>((emit) => Fx.map(count, emit), [])).is<
    AsyncState<number, Busy>
  >();
  typeOf(useEffectStream(fromAsyncIterable(numbers), [])).is<AsyncState<number, never>>();
  const failing = fromAsyncIterable(numbers, () => busy);
  typeOf(useEffectStream(id ? failing : null, [id])).is<AsyncState<number, Busy>>();
};

export const useLocalState = () => {
  const [value, set, setAsEffect, state] = useEffectState(0, (_: Busy) => {});
  typeOf(value).is<number>();
  typeOf(state).is<AsyncState<number, Busy>>();
  set(1);
  set((current) => current + 1);
  set(count);
  useRunEffect(Fx.flatMap(count, setAsEffect), []);
  // @ts-expect-error: not the state's type
  set("text");
  // @ts-expect-error: nor is this program's result
  set(Fx.succeed("text"));
  // @ts-expect-error: onError does not take this failure
  set(Fx.as(load("1"), 1));

  const [lazy, setLazy] = useEffectState(() => 0);
  typeOf(lazy).is<number>();
  setLazy(count);
  useEffectState<User | null>(null)[1](load("1"));
};
