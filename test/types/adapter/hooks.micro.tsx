import * as Effect from "effect/Effect";
import type { Layer } from "effect/Layer";
import { EffectRuntimeProvider, useRunEffect as useRunFull } from "#effect-entry";
import { type AsyncState, useEffectCallback, useEffectResult } from "#hooks";
import { Fx } from "#programs";
import { type Api, type Busy, count, type Mailer, needing } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

declare module "#hooks" {
  interface Register {
    services: Api;
    adapter: true;
  }
}

declare const full: Effect.Effect<number, Busy, Api>;
declare const layer: Layer<Api>;

type Count = AsyncState<number, Busy>;

export const App = () => {
  const scoped = Effect.acquireRelease(full, () => Effect.void);
  const scopedMicro = Fx.acquireRelease(count, () => Fx.void);
  typeOf(useEffectResult(scoped, [])[0]).is<Count>();
  typeOf(useEffectResult(scopedMicro, [])[0]).is<Count>();
  typeOf(useEffectCallback(() => Effect.zipRight(scopedMicro, scoped))[0]).is<Count>();
  // The entries share one Register.
  useRunFull(full, []);
  // @ts-expect-error: Mailer is not registered
  useEffectResult(Effect.asVoid(needing<Mailer>()), []);
  return <EffectRuntimeProvider layer={layer} />;
};
