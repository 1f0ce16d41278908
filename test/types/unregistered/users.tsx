import { atom, createStore, EffectRuntimeProvider, effectAtom, storageAtom } from "#hooks";
import { load } from "../support/app.js";
import { typeOf } from "../support/exactly.js";

declare const account: { readonly id: string; readonly number: number } | undefined;
declare const maybe: boolean | undefined;

export const providers = [
  <EffectRuntimeProvider key="known" user={account?.id ?? null} />,
  <EffectRuntimeProvider key="unsaid" user={account?.id} onOtherUser={undefined} />,
  <EffectRuntimeProvider
    key="told"
    user="Ada"
    onOtherUser={(other) => typeOf(other).is<string | null>()}
  />,
  // @ts-expect-error: an id is a string
  <EffectRuntimeProvider key="number" user={account?.number ?? null} />,
  // @ts-expect-error: the user is an id, and not the account
  <EffectRuntimeProvider key="object" user={account ?? null} />,
  // @ts-expect-error: the other user may be signed out
  <EffectRuntimeProvider key="narrow" user="Ada" onOtherUser={(_other: string) => {}} />,
];

createStore({ user: account?.id ?? null });
createStore({ user: account?.id });
// @ts-expect-error: an id is a string
createStore({ user: 7 });
// @ts-expect-error: only a provider hears of another user
createStore({ user: "Ada", onOtherUser: () => {} });

const store = createStore();
typeOf(store.get(atom("light", { acrossUsers: true }))).is<string>();
typeOf(store.get(storageAtom("size", 1, { acrossUsers: maybe }))).is<number>();
// @ts-expect-error: it is on or off
atom("light", { acrossUsers: "Ada" });
// @ts-expect-error: what is loaded is always one user's
effectAtom(() => load("1"), { acrossUsers: true });
