// The scenes' screens, as this library's manual would have them written.
import {
  createStore,
  dehydrate,
  EffectRuntimeProvider,
  HydrationBoundary,
  infiniteQuery,
  latestValue,
  MARK_COOKIE,
  mutation,
  query,
  twoWayQuery,
  useAtomMutation,
  useAtomStore,
  useAtomValue,
  useInfiniteAtom,
  useMarkCookie,
} from "#hooks";
import { Fx } from "#programs";
import { rowsOf, withRow } from "./scenes.js";

export { useLayoutEffect } from "#ui";
export { mount } from "../../support/harness.jsx";

export const h = (Type, { key, ...props } = {}, children) => (
  <Type key={key} {...props}>
    {children}
  </Type>
);

const Marks = () => {
  useMarkCookie();
  return null;
};

export const createProvider =
  () =>
  ({ children }) => (
    <EffectRuntimeProvider>
      <Marks />
      {children}
    </EffectRuntimeProvider>
  );

const program =
  (request) =>
  (...args) =>
    Fx.promise(() => request(...args));

const PAGES = { first: null, next: (page) => page.next };

export const savedList = (api) => {
  const list = query("saved list", program(api.load), { tags: ["list"] });
  const save = mutation("save", program(api.save), {
    concurrency: "queue",
    optimistic: (update, row) => update(list(), (rows) => [...rows, row]),
    invalidates: ["list"],
  });
  return () => ({ shown: latestValue(useAtomValue(list())), save: useAtomMutation(save)[1] });
};

export const chat = (api, { repeatable = true }) => {
  const messages = infiniteQuery("messages", program(api.loadPage), PAGES);
  const send = mutation("send", program(api.send), {
    optimistic: (update, text) =>
      update(messages(), (pages) => withRow(pages, { id: "unsent", text })),
    confirmed: (update, reply) => update(messages(), (pages) => withRow(pages, reply, "unsent")),
  });
  return () => {
    const store = useAtomStore();
    const { state, loadMore } = useInfiniteAtom(messages());
    return {
      shown: rowsOf(latestValue(state)),
      loadMore,
      send: useAtomMutation(send)[1],
      refresh: () => store.refresh(messages()),
      receive: (row) => store.update(messages(), (pages) => withRow(pages, row), { repeatable }),
    };
  };
};

const useInvalidated = (atom, tag) => {
  const store = useAtomStore();
  return { shown: latestValue(useAtomValue(atom)), invalidate: () => store.invalidate(tag) };
};

export const counter = (api) => {
  const count = query("count", program(api.load), { tags: ["count"] });
  return () => useInvalidated(count(), "count");
};

const markInCookie = () =>
  document.cookie
    .split("; ")
    .find((pair) => pair.startsWith(`${MARK_COOKIE}=`))
    ?.slice(MARK_COOKIE.length + 1);

export const routes = (api) => {
  const route = query("route", program(api.load), { tags: (name) => [name], staleTime: 60_000 });
  return {
    useRoute: (name) => useInvalidated(route(name), name),
    async loader(name) {
      const store = createStore({ mark: markInCookie() });
      await store.prefetch(route(name));
      const text = dehydrate(store);
      await store.dispose();
      return (screen) => (
        <HydrationBoundary key={name} state={text}>
          {screen}
        </HydrationBoundary>
      );
    },
  };
};

export const longList = (api) => {
  const list = twoWayQuery("long list", program(api.loadPage), {
    ...PAGES,
    earlier: () => null,
    maxPages: 5,
  });
  return () => {
    const { state, loadMore } = useInfiniteAtom(list());
    return { shown: rowsOf(latestValue(state)), loadMore };
  };
};
