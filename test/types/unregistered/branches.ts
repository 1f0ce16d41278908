import {
  type AsyncState,
  type EffectAtom,
  type Emit,
  effectAtom,
  useActionStateEffect,
  useEffectCallback,
  useEffectReducer,
  useEffectResult,
  useEffectRuntime,
  useEffectStream,
  useOptimisticEffect,
  useRunEffect,
  useTransitionEffect,
} from "#hooks";
import { Fx, type Program } from "#programs";
import {
  type Api,
  type Busy,
  count,
  type Gone,
  id,
  load,
  needing,
  type User,
} from "../support/app.js";
import { typeOf } from "../support/exactly.js";

type Either = AsyncState<User, Gone | Busy>;

declare const busy: Busy;
declare const gone: Gone;
const loadOrFail = () => (id ? load(id) : Fx.fail(busy));

export const useBranchesThatFailDifferently = () => {
  useRunEffect(loadOrFail, [], { onError: (error) => typeOf(error).is<Gone | Busy>() });
  typeOf(useEffectResult(() => (id ? load(id) : Fx.fail(busy)), [])[0]).is<Either>();
  typeOf(useEffectResult(id ? load(id) : count, [])[0]).is<
    AsyncState<User | number, Gone | Busy>
  >();
  typeOf(useEffectStream((_: Emit<User>) => loadOrFail(), [])).is<Either>();
  typeOf(useEffectCallback((key: string) => (key ? load(key) : Fx.fail(busy)))[0]).is<Either>();
  typeOf(
    useActionStateEffect((_, key: string) => (key ? load(key) : Fx.fail(busy)))[0],
  ).is<Either>();
  typeOf(useEffectReducer((_: number, ok: boolean) => (ok ? count : Fx.fail(gone)), 0)[3]).is<
    Gone | Busy | null
  >();
  typeOf(useTransitionEffect()[1](loadOrFail)).is<Promise<Either>>();
  typeOf(useOptimisticEffect({ name: "" } as User)[1]({ name: "" }, loadOrFail)).is<
    Promise<Either>
  >();
  typeOf(useEffectRuntime().run(loadOrFail)).is<Promise<Either>>();
  typeOf(effectAtom(loadOrFail)).is<EffectAtom<User, Gone | Busy>>();

  // @ts-expect-error: one branch needs a service that is not registered
  useEffectResult(() => (id ? count : needing<Api>()), []);
  // @ts-expect-error: so does this one
  useActionStateEffect(() => (id ? count : needing<Api>()));
  // @ts-expect-error: spelled-out types still bind
  useEffectResult<User, Gone>(loadOrFail, []);
};

export const useAnEmptyIdSkips = () =>
  typeOf(useEffectResult(() => id && load(id), [id])[0]).is<AsyncState<User, Gone>>();

export const useInAGenericHook = <A, E>(program: Program<A, E>): AsyncState<A, E> =>
  useEffectResult(program, [program])[0];

export const useNoPromisedProgram = () => {
  const [, start] = useTransitionEffect();
  // @ts-expect-error: the program would never run
  start(async () => load("1"));
};
