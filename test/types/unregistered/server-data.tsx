import {
  type AsyncState,
  type Atom,
  createStore,
  dehydrate,
  HydrationBoundary,
  hydrate,
  MARK_COOKIE,
  useAtomStore,
  useMarkCookie,
} from "#hooks";
import { typeOf } from "../support/exactly.js";

declare const missing: string | null | undefined;
declare const maybe: boolean | undefined;
const store = createStore();
const text = dehydrate(store, { onlyNew: maybe });

typeOf(text).is<string>();
typeOf(hydrate(store, missing, { age: 1000 })).is<void>();
// @ts-expect-error: there is no such option
dehydrate(store, { onlyChanged: true });
// @ts-expect-error: an age is a number of milliseconds
hydrate(store, text, { age: new Date() });
// @ts-expect-error: the store comes first
hydrate(text, store);

declare const cookies: ReadonlyMap<string, { value: string }>;
createStore({ mark: cookies.get(MARK_COOKIE)?.value });
createStore({ mark: missing });
// @ts-expect-error: a mark is the cookie's value, and not the cookie
createStore({ mark: cookies.get(MARK_COOKIE) });

declare const count: Atom<AsyncState<number, Error>>;
typeOf(store.prefetch(count, { acceptStale: maybe })).is<Promise<AsyncState<number, Error>>>();
typeOf([count].map(store.prefetch)).is<Promise<AsyncState<number, Error>>[]>();
// @ts-expect-error: there is no such option
store.prefetch(count, { allowStale: true });

export const Page = () => {
  typeOf(useMarkCookie()).is<void>();
  hydrate(useAtomStore(), dehydrate(useAtomStore()));
  return (
    <HydrationBoundary state={text}>
      some text
      <HydrationBoundary state={missing} />
      {/* @ts-expect-error: it needs a state */}
      <HydrationBoundary />
      {/* @ts-expect-error: the state is the text, and not what that parses to */}
      <HydrationBoundary state={{ version: 1, atoms: [] }} />
    </HydrationBoundary>
  );
};
