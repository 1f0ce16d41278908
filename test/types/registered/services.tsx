import * as hooks from "#hooks";
import { Fx } from "#programs";
import { type Api, type Clock, contextOf, type Mailer, needing } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

declare module "#hooks" {
  interface Register {
    services: Api | Clock;
  }
}

const known = Fx.acquireRelease(needing<Api | Clock>(), () => Fx.void);
const unknown = needing<Api | Mailer>();

export const useRegistered = () => {
  hooks.useRunEffect(known, []);
  typeOf(hooks.useEffectResult(known, [])[0]).is<hooks.AsyncState<number, never>>();
  hooks.useEffectStream(() => known, []);
  hooks.useEffectCallback(() => known);
  hooks.useTransitionEffect()[1](known);
  hooks.useActionStateEffect(() => known);
  hooks.useOptimisticEffect(0)[1](1, known);
  hooks.useEffectState(0)[1](known);
  hooks.useEffectReducer(() => known, 0);
  hooks.useEffectRuntime().run(needing<Api>());
};

export const useUnregistered = () => {
  // @ts-expect-error: Mailer is not registered
  hooks.useRunEffect(unknown, []);
  // @ts-expect-error: Mailer is not registered
  hooks.useEffectResult(() => unknown, []);
  // @ts-expect-error: Mailer is not registered
  hooks.useEffectStream(() => unknown, []);
  // @ts-expect-error: Mailer is not registered
  hooks.useEffectCallback(() => unknown);
  // @ts-expect-error: Mailer is not registered
  hooks.useTransitionEffect()[1](() => unknown);
  // @ts-expect-error: Mailer is not registered
  hooks.useActionStateEffect(() => unknown);
  // @ts-expect-error: Mailer is not registered
  hooks.useOptimisticEffect(0)[1](1, unknown);
  // @ts-expect-error: Mailer is not registered
  hooks.useEffectState(0)[1](unknown);
  // @ts-expect-error: Mailer is not registered
  hooks.useEffectReducer(() => unknown, 0);
  // @ts-expect-error: Mailer is not registered
  hooks.useEffectRuntime().run(unknown);
};

const Provider = hooks.EffectRuntimeProvider;
const all = contextOf<Api | Clock>();

export const Providers = () => (
  <>
    <Provider services={all} />
    <Provider services={contextOf<Api | Clock | Mailer>()} />
    <Provider services={Fx.acquireRelease(Fx.succeed(all), () => Fx.void)} />
    <Provider onError={(error) => typeOf(error).is<unknown>()} />
    {/* @ts-expect-error: it supplies nothing */}
    <Provider />
    {/* @ts-expect-error: Clock is missing */}
    <Provider services={contextOf<Api>()} onError={() => {}} />
    {/* @ts-expect-error: Clock is missing */}
    <Provider services={Fx.succeed(contextOf<Api>())} />
    {/* @ts-expect-error: nothing supplies Mailer to the program that builds them */}
    <Provider services={Fx.as(needing<Mailer>(), all)} />
  </>
);
