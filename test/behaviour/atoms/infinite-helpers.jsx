import { infiniteAtom, useAtomStore, useInfiniteAtom } from "#hooks";
import { Fx } from "#programs";
import { cachedList } from "../../support/definitions.js";
import { flush, gate, mountHook } from "../../support/harness.jsx";

export const page = (rows, next = null) => ({ rows, next });

/** An endless list with a gate for each request. `args` has what `read` gave. */
export const gatedFeed = (options, read) => {
  const requests = [];
  const feed = (read ? infiniteAtom : cachedList)(
    (cursor, get) => {
      const args = read?.(get, cursor);
      return Fx.suspend(() => {
        requests.push(Object.assign(gate(), { cursor, args }));
        return requests.at(-1).program;
      });
    },
    { first: null, next: ({ next }) => next, ...options },
  );
  return [feed, requests];
};

export const rowsOf = (state) =>
  (state.value ?? state.previous ?? []).map(({ rows }) => rows).join("");

/** Mounts `useInfiniteAtom`. `shown` puts its rows, its state and that of `more` in a few words. */
export const mountList = async (feed, provider) => {
  const useList = (atom) => ({ ...useInfiniteAtom(atom), store: useAtomStore() });
  const list = await mountHook(useList, { props: feed, provider });
  list.shown = () => {
    const { state, more, hasMore } = list.current;
    const phase = state.refreshing ? "refreshing" : state._tag;
    return `${rowsOf(state)}${hasMore ? "+" : ""} ${phase}, more ${more._tag}`;
  };
  list.loadMore = () => {
    list.current.loadMore();
    return flush();
  };
  list.act = (change) => {
    change(list.current.store);
    return flush();
  };
  return list;
};

/** A mounted list that has the pages "a" and "b", with more to come from the cursor "c". */
export const twoPages = async ({ options, read, provider, wrap = (inner) => inner } = {}) => {
  const [inner, requests] = gatedFeed(options, read);
  const feed = wrap(inner);
  const list = await mountList(feed, provider);
  await requests[0].succeed(page("a", "b"));
  await list.loadMore();
  await requests[1].succeed(page("b", "c"));
  requests.length = 0;
  return { feed, requests, list };
};
