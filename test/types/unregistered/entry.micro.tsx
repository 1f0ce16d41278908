import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as Micro from "effect/Micro";
import * as hooks from "#hooks";
import { type Api, contextOf } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

const full = Effect.sync(() => 1);

class Refused extends Micro.TaggedError("Refused") {}

export const useMicroAlone = () => {
  typeOf(hooks.useEffectResult(new Refused(), [])[0]).is<hooks.AsyncState<never, Refused>>();
  typeOf(hooks.useEffectState(0)[2](1)).is<Micro.Micro<void>>();

  // @ts-expect-error: a full Effect needs the adapter
  hooks.useRunEffect(full, []);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useEffectResult(() => full, []);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useEffectStream(() => full, []);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useEffectCallback(() => full);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useTransitionEffect()[1](() => full);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useActionStateEffect(() => full);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useOptimisticEffect(0)[1](1, full);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useEffectState(0)[1](full);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useEffectReducer(() => full, 0);
  // @ts-expect-error: a full Effect needs the adapter
  hooks.useEffectRuntime().run(full);
};

// @ts-expect-error: a full Effect needs the adapter
export const built = <hooks.EffectRuntimeProvider services={Effect.succeed(contextOf<Api>())} />;
// @ts-expect-error: layers belong to /effect
export const layered = <hooks.EffectRuntimeProvider layer={Layer.empty} />;
