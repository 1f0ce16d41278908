// Compiled with each hook entry. An unused @ts-expect-error shows a type that has decayed to `any`.
import { defineWidget, mountWidget, useWidget } from "#embed-entry";
import {
  type AsyncState,
  atomFamily,
  EffectRuntimeProvider,
  effectAtom,
  handleSubmit,
  match,
  useActionStateEffect,
  useAtomValue,
  useEffectResult,
} from "#hooks";
import * as Fx from "#programs";

interface Missing {
  readonly _tag: "Missing";
}

const load = (id: string) =>
  Fx.flatMap(Fx.succeed(id.length), (n) =>
    n ? Fx.succeed(n) : Fx.fail<Missing>({ _tag: "Missing" }),
  );

const priceAtom = atomFamily((id: string) => effectAtom(() => load(id)));

const Product = ({ id }: { id?: string | undefined }) => {
  const { emit } = useWidget();
  const [price] = useEffectResult(() => load(id ?? ""), [id]);
  price satisfies AsyncState<number, Missing>;
  // @ts-expect-error the value is a number
  price satisfies AsyncState<string, Missing>;
  // @ts-expect-error it can fail
  price satisfies AsyncState<number, never>;
  // @ts-expect-error a promise is no program
  useEffectResult(Promise.resolve(1), []);

  const shared = useAtomValue(priceAtom("7"));
  shared satisfies AsyncState<number, Missing>;
  // @ts-expect-error an atom keeps its error type too
  shared satisfies AsyncState<number, never>;

  const [, save] = useActionStateEffect((_, form: FormData) => Fx.sync(() => emit("save", form)));
  return (
    <form onSubmit={handleSubmit(save)}>
      {match(price, { pending: () => "…", success: (n) => n.toFixed(), failure: (e) => e._tag })}
    </form>
  );
};

const App = (props: { id?: string | undefined }) => (
  <EffectRuntimeProvider onError={console.error}>
    <Product {...props} />
  </EffectRuntimeProvider>
);

defineWidget("acme-product", App, { props: { id: String } });
// @ts-expect-error the id is a string
mountWidget("#product", App, { props: { id: 7 } });
