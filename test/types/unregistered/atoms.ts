import {
  type AsyncState,
  type Atom,
  atom,
  atomFamily,
  createStore,
  type EffectAtom,
  effectAtom,
  refreshOnFocus,
  refreshOnInterval,
  useAtom,
  useAtomSet,
  useAtomStore,
  useAtomSuspense,
  useAtomValue,
  type WritableAtom,
} from "#hooks";
import { Fx } from "#programs";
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

const total = atom(0);
const label = atom((get) => `${get(total)}`);
const user = atomFamily((userId: string) => effectAtom(() => load(userId), { staleTime: 1 }));
const counted = effectAtom(() => count);

typeOf(total).is<WritableAtom<number>>();
typeOf(label).is<Atom<string>>();
typeOf(user).is<(userId: string) => EffectAtom<User, Gone>>();
typeOf(refreshOnInterval(refreshOnFocus(counted), 1)).is<EffectAtom<number, Busy>>();
typeOf(effectAtom(() => (id ? load(id) : null))).is<EffectAtom<User, Gone>>();
typeOf(effectAtom(() => Fx.acquireRelease(Fx.succeed(1), () => Fx.void))).is<EffectAtom<number>>();
typeOf(effectAtom((get) => Fx.flatMap(get.result(counted), (n) => load(`${n}`)))).is<
  EffectAtom<User, Gone | Busy>
>();

effectAtom(() => count, { encode: (value) => typeOf(value).is<number>(), decode: Number });
// @ts-expect-error: decode must give the atom's value
effectAtom(() => count, { decode: String });
// @ts-expect-error: Api is not registered
effectAtom(() => needing<Api>());
// @ts-expect-error: a promise is not a program
effectAtom(async () => 1);
// @ts-expect-error: only an AsyncState has a result
effectAtom((get) => get.result(total));
// @ts-expect-error: only an effect atom refreshes
refreshOnFocus(label);
// @ts-expect-error: a family makes atoms
atomFamily((n: number) => n);

export const useReads = () => {
  typeOf(useAtomValue(label)).is<string>();
  typeOf(useAtomValue(user("1"))).is<AsyncState<User, Gone>>();
  typeOf(useAtomValue(id ? total : null)).is<number | undefined>();
  typeOf(useAtomValue(counted, (state) => state._tag === "success")).is<boolean>();
  typeOf(useAtomValue(id ? label : null, (text) => text.length)).is<number | undefined>();
  typeOf(useAtomSuspense(user("1"))).is<User>();
  typeOf(useAtomSuspense(atom((get) => get(counted)))).is<number>();
  typeOf(useAtomStore().prefetch(counted)).is<Promise<AsyncState<number, Busy>>>();
  useAtomStore().subscribe(label, (text) => typeOf(text).is<string>());
  // @ts-expect-error: only an AsyncState suspends
  useAtomSuspense(total);
  // @ts-expect-error: a family is not an atom
  useAtomValue(user);
};

export const useWrites = () => {
  const { set } = createStore();
  typeOf(useAtom(total)[0]).is<number>();
  useAtom(total)[1]((current) => current + 1);
  set(total, (current) => current + 1);
  set(counted, (current = 0) => current + 1);
  useAtomSet(counted)((current) => {
    typeOf(current).is<number | undefined>();
    return 1;
  });
  // @ts-expect-error: not a number
  set(total, "1");
  // @ts-expect-error: an effect atom takes its value, and not a state
  set(counted, { _tag: "success", value: 1 });
  // @ts-expect-error: a derived atom cannot be set
  set(label, "text");
  // @ts-expect-error: a derived atom cannot be set
  useAtomSet(label);
  // @ts-expect-error: a derived atom cannot be set
  useAtom(label);
};
