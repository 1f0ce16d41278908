// As basket.tsx, with a service. To compile, it also needs the declaration in register.ts.
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import * as Runtime from "effect/Runtime";
import {
  type AsyncState,
  EffectRuntimeProvider,
  type EffectRuntimeProviderProps,
  idle,
  isSuccess,
  runStreamInto,
  type SetStateAsEffect,
  streamWithPendingState,
  useEffectRuntime,
  useEffectState,
  useRunEffect,
} from "#effect-entry";

export class Warehouse extends Context.Tag("Warehouse")<
  Warehouse,
  { readonly count: Effect.Effect<number, Error> }
>() {}

type Count = AsyncState<number, Error>;

const loadInto = (set: SetStateAsEffect<Count>) =>
  runStreamInto(streamWithPendingState(Effect.flatMap(Warehouse, ({ count }) => count)), set);

const Stock = () => {
  const { runtime } = useEffectRuntime<Warehouse>();
  const [count, , setAsEffect] = useEffectState<Count, never, Warehouse>(idle());
  useRunEffect(loadInto(setAsEffect), []);
  return (
    <button onClick={() => Runtime.runPromise(runtime)(loadInto(setAsEffect))}>
      {isSuccess(count) ? `${count.value} in stock` : count._tag}
    </button>
  );
};

export const StockApp = (props: EffectRuntimeProviderProps<Warehouse>) => (
  <EffectRuntimeProvider {...props}>
    <Stock />
  </EffectRuntimeProvider>
);
