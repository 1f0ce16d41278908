import type { Effect } from "effect/Effect";
import type { Layer } from "effect/Layer";
import type { ManagedRuntime } from "effect/ManagedRuntime";
import type { Stream } from "effect/Stream";
import {
  type AsyncState,
  EffectRuntimeProvider,
  fromStream,
  type Hooks,
  useEffectResult,
  useEffectStream,
} from "#effect-entry";

interface Api {
  readonly api: true;
}

declare const layer: Layer<Api, Error>;
declare const emptyLayer: Layer<never>;
declare const runtime: ManagedRuntime<Api, Error>;
declare const needsApi: Effect<number, Error, Api>;
declare const ticks: Stream<number, Error>;

const Provider = EffectRuntimeProvider as Hooks<Api>["EffectRuntimeProvider"];
const useResult = useEffectResult as Hooks<Api>["useEffectResult"];

export const Layers = () => {
  useResult(needsApi, [])[0] satisfies AsyncState<number, Error>;
  // @ts-expect-error Api is not registered
  useEffectResult(needsApi, []);
  useEffectStream(fromStream(ticks), []) satisfies AsyncState<number, Error>;
  return (
    <Provider runtime={runtime}>
      <Provider layer={layer} />
      {/* @ts-expect-error the layer lacks Api */}
      <Provider layer={emptyLayer} />
    </Provider>
  );
};
