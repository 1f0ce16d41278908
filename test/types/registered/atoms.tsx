// services.tsx registers Api and Clock for this folder.
import {
  createStore,
  type EffectAtom,
  EffectRuntimeProvider,
  effectAtom,
  type Hooks,
  useAtomStore,
} from "#hooks";
import { type Api, type Clock, contextOf, type Mailer, needing } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

typeOf(effectAtom(() => needing<Api | Clock>())).is<EffectAtom<number>>();
// @ts-expect-error: Mailer is not registered
effectAtom(() => needing<Api | Mailer>());
(effectAtom as Hooks<Mailer, Api | Clock>["effectAtom"])(() => needing<Mailer>());

const store = createStore({ services: contextOf<Api | Clock>() });
// @ts-expect-error: Clock is missing
createStore({ services: contextOf<Api>() });

export const Providers = () => (
  <>
    <EffectRuntimeProvider store={store} />
    {/* @ts-expect-error: a provider's own store cannot be given to another */}
    <EffectRuntimeProvider store={useAtomStore()} />
  </>
);
