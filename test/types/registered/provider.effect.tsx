import type { Layer } from "effect/Layer";
import type { ManagedRuntime } from "effect/ManagedRuntime";
import { createStore, EffectRuntimeProvider as Provider, useEffectRuntime } from "#hooks";
import { type Api, type Busy, type Clock, contextOf, type Mailer } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

declare module "#hooks" {
  interface Register {
    runtime: ManagedRuntime<Api | Clock, Busy>;
  }
}

declare const layerOf: <Out, In = never>() => Layer<Out, Busy, In>;
declare const runtimeOf: <R>() => ManagedRuntime<R, Busy>;

createStore({ layer: layerOf<Api | Clock>() });
// @ts-expect-error: the layer lacks Clock
createStore({ layer: layerOf<Api>() });
// @ts-expect-error: nothing is above a store to supply the layer's Mailer
createStore({ layer: layerOf<Api | Clock, Mailer>() });

export const Providers = () => {
  typeOf(useEffectRuntime().runtime).is<ManagedRuntime<Api | Clock, Busy>>();
  return (
    <>
      <Provider layer={layerOf<Api | Clock>()} />
      <Provider runtime={runtimeOf<Api | Clock | Mailer>()} />
      <Provider layer={layerOf<Api | Clock>()} services={contextOf<Mailer>()} />
      {/* @ts-expect-error: Clock is missing */}
      <Provider layer={layerOf<Api>()} />
      {/* @ts-expect-error: Clock is missing */}
      <Provider runtime={runtimeOf<Api>()} />
      {/* @ts-expect-error: nothing supplies Mailer to the layer */}
      <Provider layer={layerOf<Api | Clock, Mailer>()} />
      {/* @ts-expect-error: a Layer goes in layer */}
      <Provider runtime={layerOf<Api | Clock>()} />
    </>
  );
};
