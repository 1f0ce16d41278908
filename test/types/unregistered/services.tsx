import * as hooks from "#hooks";
import { Fx } from "#programs";
import { type Api, type Clock, contextOf, needing } from "../support/app.js";

export const useUnregistered = () => {
  // @ts-expect-error: Api is not registered
  hooks.useEffectResult(needing<Api>(), []);
};

const useApiResult = hooks.useEffectResult as hooks.Hooks<Api>["useEffectResult"];
const ApiProvider = hooks.EffectRuntimeProvider as hooks.Hooks<Api>["EffectRuntimeProvider"];

type Route = hooks.Hooks<Clock, Api>;
const useRouteCallback = hooks.useEffectCallback as Route["useEffectCallback"];
const RouteProvider = hooks.EffectRuntimeProvider as Route["EffectRuntimeProvider"];

export const casts = [
  hooks.useRunEffect as Route["useRunEffect"],
  hooks.useEffectResult as Route["useEffectResult"],
  hooks.useEffectStream as Route["useEffectStream"],
  hooks.useTransitionEffect as Route["useTransitionEffect"],
  hooks.useActionStateEffect as Route["useActionStateEffect"],
  hooks.useOptimisticEffect as Route["useOptimisticEffect"],
  hooks.useEffectState as Route["useEffectState"],
  hooks.useEffectReducer as Route["useEffectReducer"],
  hooks.useEffectRuntime as Route["useEffectRuntime"],
  hooks.fromAsyncIterable as Route["fromAsyncIterable"],
];

export const App = () => {
  useApiResult(needing<Api>(), []);
  // @ts-expect-error: the cast gives Api alone
  useApiResult(needing<Clock>(), []);
  useRouteCallback(() => needing<Api | Clock>());
  const clockFromApi = Fx.as(needing<Api>(), contextOf<Clock>());
  return (
    <ApiProvider services={contextOf<Api>()}>
      <RouteProvider services={clockFromApi} />
      {/* @ts-expect-error: it must supply Api */}
      <ApiProvider services={contextOf<Clock>()} />
    </ApiProvider>
  );
};
