// The scenes' screens in TanStack Query.
import {
  dehydrate,
  HydrationBoundary,
  QueryClient,
  QueryClientProvider,
  useInfiniteQuery,
  useMutation,
  useQuery,
  useQueryClient,
} from "@tanstack/react-query";
import { rowsOf, withRow } from "../../test/behaviour/requests/scenes.js";
import { h } from "./react.js";

export * from "./react.js";

export const createProvider = () => {
  const client = new QueryClient();
  return ({ children }) => h(QueryClientProvider, { client }, children);
};

const pagesOf = (api) => ({
  queryKey: ["pages"],
  // A load that reads its signal stops at the next page when it is cancelled.
  queryFn: ({ pageParam, signal }) => api.loadPage(pageParam, signal),
  initialPageParam: null,
  getNextPageParam: (page) => page.next,
});

export const savedList =
  (api, { everySave }) =>
  () => {
    const client = useQueryClient();
    const queryKey = ["list"];
    const { data } = useQuery({ queryKey, queryFn: api.load });
    const { mutate } = useMutation({
      mutationFn: api.save,
      scope: { id: "list" },
      onMutate: async (row) => {
        await client.cancelQueries({ queryKey });
        client.setQueryData(queryKey, (rows) => [...rows, row]);
      },
      onSettled: () => {
        if (everySave || client.isMutating() === 1) client.invalidateQueries({ queryKey });
      },
    });
    return { shown: data, save: mutate };
  };

export const chat = (api) => () => {
  const client = useQueryClient();
  const { data, fetchNextPage, refetch } = useInfiniteQuery(pagesOf(api));
  const put = (row, replaces) =>
    client.setQueryData(["pages"], (old) => ({ ...old, pages: withRow(old.pages, row, replaces) }));
  const { mutate } = useMutation({
    mutationFn: api.send,
    onMutate: (text) => void put({ id: "unsent", text }),
    onSuccess: (reply) => void put(reply, "unsent"),
  });
  return {
    shown: rowsOf(data?.pages),
    loadMore: fetchNextPage,
    send: mutate,
    refresh: refetch,
    receive: put,
  };
};

const useInvalidated = (options, how) => {
  const client = useQueryClient();
  return {
    shown: useQuery(options).data,
    invalidate: () => client.invalidateQueries({ queryKey: options.queryKey }, how),
  };
};

export const counter = (api, how) => () =>
  useInvalidated({ queryKey: ["count"], queryFn: api.load }, how);

export const routes = (api) => {
  const route = (name) => ({ queryKey: [name], queryFn: () => api.load(name), staleTime: 60_000 });
  return {
    useRoute: (name) => useInvalidated(route(name)),
    async loader(name) {
      const client = new QueryClient();
      await client.prefetchQuery(route(name));
      return (screen) => h(HydrationBoundary, { key: name, state: dehydrate(client) }, screen);
    },
  };
};

export const longList = (api) => () => {
  const { data, fetchNextPage } = useInfiniteQuery({ ...pagesOf(api), maxPages: 5 });
  return { shown: rowsOf(data?.pages), loadMore: fetchNextPage };
};

/** The ways to play a scene, where there is more than one. */
export const WAYS = {
  saves: { "": { everySave: true }, "with a check of `isMutating`": {} },
  invalidations: { "": {}, "with `cancelRefetch: false`": { cancelRefetch: false } },
};
