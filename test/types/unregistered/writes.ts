import {
  type AsyncState,
  idle,
  isSuccess,
  success,
  useActionStateEffect,
  useEffectCallback,
  useEffectReducer,
  useEffectRuntime,
  useOptimisticEffect,
  useTransitionEffect,
} from "#hooks";
import { Fx } from "#programs";
import { type Busy, count, type Gone, load, save, type User } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

type UserState = AsyncState<User, Gone>;

export const useCallbacks = () => {
  typeOf(useEffectCallback(load)).is<[UserState, (id: string) => Promise<UserState>, () => void]>();
  typeOf(useEffectCallback(() => load("1"))[1]).is<() => Promise<UserState>>();
  useEffectCallback(load, { concurrency: "latest", onError: (error) => typeOf(error).is<Gone>() });
  // @ts-expect-error: not a concurrency
  useEffectCallback(load, { concurrency: "last" });
  // @ts-expect-error: the callback must give a program
  useEffectCallback(() => {});
};

export const useOneOffs = () => {
  const [isPending, start] = useTransitionEffect();
  typeOf(isPending).is<boolean>();
  typeOf(start(load("1"))).is<Promise<UserState>>();
  typeOf(start(() => load("1"))).is<Promise<UserState>>();
  typeOf(start(async () => 1)).is<Promise<AsyncState<number, never>>>();
  typeOf(start(() => {})).is<Promise<AsyncState<never, never>>>();
  const [, startBusy] = useTransitionEffect({ onError: (_: Busy) => {} });
  startBusy(count);
  // @ts-expect-error: onError does not take this failure
  startBusy(load("1"));

  const { run } = useEffectRuntime();
  typeOf(run(load("1"), new AbortController())).is<Promise<UserState>>();
};

export const useActions = () => {
  typeOf(useActionStateEffect((_prev, id: string) => load(id))).is<
    [UserState, (id: string) => Promise<void>, boolean, () => void]
  >();
  typeOf(useActionStateEffect(() => load("1"))[1]).is<() => Promise<void>>();
  typeOf(useActionStateEffect((_prev) => load("1"), idle())[0]).is<UserState>();
  typeOf(useActionStateEffect((_prev: UserState, id: string) => load(id))[0]).is<UserState>();
  typeOf(useActionStateEffect((_prev, id?: string) => load(id ?? ""))[0]).is<UserState>();
  useActionStateEffect((_prev, id?: string) => load(id ?? ""))[1]("1");
  useActionStateEffect((_prev, id?: string) => load(id ?? ""))[1]();

  const [sum] = useActionStateEffect(
    (prev, step: number) => Fx.as(save, isSuccess(prev) ? prev.value + step : step),
    success(0),
  );
  typeOf(sum).is<AsyncState<number, Busy>>();

  const [user] = useActionStateEffect((_prev, id: string) => load(id), undefined, {
    onError: (error) => typeOf(error).is<Gone>(),
  });
  typeOf(user).is<UserState>();

  // @ts-expect-error: the payload is required
  useActionStateEffect((_prev, id: string) => load(id))[1]();
};

export const useReducers = () => {
  typeOf(useEffectReducer((sum, step: number) => Fx.as(save, sum + step), 0)).is<
    [number, (action: number) => void, boolean, Busy | null]
  >();
  useEffectReducer(
    (_sum: number, _step: number) => count,
    0,
    (error) => typeOf(error).is<Busy>(),
  );
  // @ts-expect-error: the program must give the state
  useEffectReducer((_sum: number, id: string) => load(id), 0);
};

export const useOptimism = () => {
  const [likes, setLikes, isPending] = useOptimisticEffect(10);
  typeOf(likes).is<number>();
  typeOf(isPending).is<boolean>();
  setLikes(11);
  typeOf(setLikes((shown) => shown + 1, count)).is<Promise<AsyncState<number, Busy>>>();
  typeOf(setLikes(11, () => save)).is<Promise<AsyncState<void, Busy>>>();
  // @ts-expect-error: with no reducer, the result becomes the value
  setLikes(11, load("1"));

  const [users, setUsers] = useOptimisticEffect([] as User[], (all, user: User) => [...all, user]);
  typeOf(users).is<User[]>();
  typeOf(setUsers((all) => all, load("1"))).is<Promise<UserState>>();
  // @ts-expect-error: the reducer does not take this result
  setUsers([], count);
};
