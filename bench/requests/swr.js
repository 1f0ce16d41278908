// The scenes' screens in SWR.
import useSWR, { SWRConfig, useSWRConfig } from "swr";
import useSWRInfinite from "swr/infinite";
import { rowsOf, withRow } from "../../test/behaviour/requests/scenes.js";
import { h } from "./react.js";

export * from "./react.js";

export const createProvider = () => {
  const value = { provider: () => new Map() };
  return ({ children }) => h(SWRConfig, { value }, children);
};

const usePages = (api, options) => {
  const { data, setSize, mutate } = useSWRInfinite(
    (_index, last) => ["pages", last?.next],
    ([, cursor]) => api.loadPage(cursor),
    options,
  );
  return { shown: rowsOf(data), loadMore: () => setSize((size) => size + 1), mutate };
};

export const savedList = (api) => {
  // SWR has no queue, so the app keeps one.
  let queue = Promise.resolve();
  return () => {
    const { data, mutate } = useSWR("list", api.load);
    const save = (row) => {
      queue = queue.then(() => api.save(row));
      mutate(queue, { optimisticData: (_, shown) => [...shown, row], populateCache: false });
    };
    return { shown: data, save };
  };
};

export const chat = (api) => () => {
  const { mutate, ...list } = usePages(api, { revalidateFirstPage: false });
  return {
    ...list,
    send: (text) =>
      mutate(api.send(text), {
        optimisticData: (pages) => withRow(pages, { id: "unsent", text }),
        populateCache: (reply, pages) => withRow(pages, reply),
        revalidate: false,
      }),
    refresh: () => mutate(),
    receive: (row) => mutate((pages) => withRow(pages, row), { revalidate: false }),
  };
};

const useInvalidated = (key, load, options) => {
  const { mutate } = useSWRConfig();
  return { shown: useSWR(key, load, options).data, invalidate: () => mutate(key) };
};

export const counter = (api) => () => useInvalidated("count", api.load);

export const routes = (api, options) => ({
  useRoute: (name) => useInvalidated(name, api.load, options),
  async loader(name) {
    const value = { fallback: { [name]: await api.load(name) } };
    return (screen) => h(SWRConfig, { key: name, value }, screen);
  },
});

export const longList = (api, options) => () => usePages(api, options);

const ON_MOUNT = { "": {}, "with `revalidateIfStale: false`": { revalidateIfStale: false } };

/** The ways to play a scene, where there is more than one. */
export const WAYS = {
  routes: ON_MOUNT,
  newer: ON_MOUNT,
  longList: { "": {}, "with `revalidateOnMount`": { revalidateOnMount: true } },
};
