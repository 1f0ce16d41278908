import {
  type AsyncState,
  type Atom,
  atom,
  createStore,
  type EffectAtom,
  effectAtom,
  type Hooks,
  type InfiniteAtom,
  type InfiniteList,
  type InfiniteQuery,
  type InfiniteQueryOptions,
  infiniteQuery,
  keepUnchanged,
  latestValue,
  type Query,
  type QueryOptions,
  query,
  refreshOnFocus,
  refreshOnInterval,
  refreshOnReconnect,
  useAtomSuspense,
  useAtomValue,
  useInfiniteAtom,
} from "#hooks";
import { Fx, type Program } from "#programs";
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

const user = query("user", load);
const counted = query("count", () => count, { staleTime: 1, tags: ["counts"], serialize: false });
const search = query("search", (text: string, _page?: number) => (text ? load(text) : null));

typeOf(user).is<Query<[id: string], User, Gone>>();
typeOf(user("1")).is<EffectAtom<User, Gone>>();
typeOf(counted).is<Query<[], number, Busy>>();
typeOf(search).is<Query<[text: string, page?: number | undefined], User, Gone>>();
typeOf(query("either", () => (id ? load(id) : count))).is<Query<[], User | number, Gone | Busy>>();
typeOf(query("scoped", () => Fx.acquireRelease(Fx.succeed(1), () => Fx.void))).is<
  Query<[], number>
>();
typeOf(query("many", (...ids: string[]) => Fx.all(ids.map(load)))).is<
  Query<string[], User[], Gone>
>();
typeOf(
  query("generated", (userId: string) =>
    Fx.gen(function* () {
      return (yield* load(userId)).name.length + (yield* count);
    }),
  ),
).is<Query<[string], number, Gone | Busy>>();

query("user", load, {
  tags: (userId) => {
    typeOf(userId).is<string>();
    return [userId];
  },
  encode: (value) => typeOf(value).is<User>(),
  decode: (json) => ({ name: String(json) }),
});

// Options that take fewer arguments, or wider ones, do not change the query's.
const shared: QueryOptions<User, [id: string]> = { staleTime: 1 };
typeOf(query("user", load, shared)).is<typeof user>();
typeOf(query("user", load, { tags: () => ["users"] })).is<typeof user>();
typeOf(query("user", load, { tags: (wide: string | number) => [`${wide}`] })).is<typeof user>();

// @ts-expect-error: it takes a string
user(1);
// @ts-expect-error: it takes an argument
user();
// @ts-expect-error: it takes none
counted(1);
// @ts-expect-error: the name is missing
query(load);
// @ts-expect-error: a program is not a function that gives one
query("count", count);
// @ts-expect-error: a promise is not a program
query("count", async () => 1);
// @ts-expect-error: its key comes from its name
query("user", load, { key: "user" });
// @ts-expect-error: the query takes a string
query("user", load, { tags: (n: number) => [`${n}`] });
// @ts-expect-error: decode must give the query's value
query("count", () => count, { decode: String });
// @ts-expect-error: Api is not registered
query("api", () => needing<Api>());
(query as Hooks<Api>["query"])("api", () => needing<Api>());

interface Page {
  readonly rows: string[];
  readonly next: string | null;
}
declare const page: (cursor: string | null, filter: string) => Program<Page, Gone>;

const feed = infiniteQuery("feed", page, {
  first: null,
  next: (last, all) => {
    typeOf({ last, all }).is<{ last: Page; all: readonly Page[] }>();
    return last.next;
  },
  tags: (filter) => {
    typeOf(filter).is<string>();
    return [filter];
  },
  encode: (pages) => typeOf(pages).is<Page[]>(),
});
const numbered = infiniteQuery("numbers", (n: number) => Fx.as(count, n), {
  first: 0,
  next: (n) => n + 1,
});
const cursors: InfiniteQueryOptions<string | null, Page, [filter: string]> = {
  first: null,
  next: ({ next }) => next,
};

typeOf(feed).is<InfiniteQuery<[filter: string], Page, Gone>>();
typeOf(feed("open")).is<InfiniteAtom<Page, Gone>>();
typeOf(numbered).is<InfiniteQuery<[], number, Busy>>();
typeOf(infiniteQuery("feed", page, cursors)).is<typeof feed>();
typeOf(
  infiniteQuery("feed", (at: string | null, by: string) => (by ? page(at, by) : null), cursors),
).is<typeof feed>();
typeOf(infiniteQuery("numbers", (n) => Fx.succeed([n]), { first: 0, next: () => null })).is<
  InfiniteQuery<[], number[]>
>();

// Its tags may leave out the later arguments, as those of a query may.
const sorted = (at: string | null, filter: string, _order: number) => page(at, filter);
const byFilter = (filter: string) => [filter];
typeOf(infiniteQuery("feed", sorted, { first: null, next: () => null, tags: byFilter })).is<
  InfiniteQuery<[filter: string, order: number], Page, Gone>
>();
infiniteQuery("feed", sorted, { first: null, next: ({ next }) => next, tags: (by) => [by] });

// @ts-expect-error: the cursor is not an argument
feed(null, "open");
// @ts-expect-error: not one of its cursors
infiniteQuery("feed", page, { first: 0, next: () => null });
// @ts-expect-error: nor is this
infiniteQuery("feed", page, { first: null, next: () => 1 });
// @ts-expect-error: it needs its cursors
infiniteQuery("feed", page);
// @ts-expect-error: Api is not registered
infiniteQuery("api", () => needing<Api>(), { first: 0, next: () => null });

typeOf(refreshOnFocus(user)).is<typeof user>();
typeOf(refreshOnReconnect(search)).is<typeof search>();
typeOf(refreshOnInterval(counted, 1)).is<typeof counted>();
typeOf(keepUnchanged(user)).is<typeof user>();
typeOf(keepUnchanged(user("1"))).is<EffectAtom<User, Gone>>();
typeOf(keepUnchanged(refreshOnInterval(refreshOnReconnect(refreshOnFocus(feed)), 1))).is<
  typeof feed
>();
typeOf(refreshOnFocus(keepUnchanged(query("user", (userId: string) => load(userId))))).is<
  typeof user
>();
typeOf(refreshOnFocus(infiniteQuery("feed", page, cursors))).is<typeof feed>();
// @ts-expect-error: a loader is not a query
refreshOnFocus(load);
// @ts-expect-error: its members load nothing
keepUnchanged((n: number) => atom(n));

typeOf(atom((get) => latestValue(get(user("1"))))).is<Atom<User | undefined>>();
typeOf(effectAtom((get) => get.result(user("1")))).is<EffectAtom<User, Gone>>();

export const useQueries = () => {
  const state = useAtomValue(user("1"));
  typeOf(state).is<AsyncState<User, Gone>>();
  typeOf(latestValue(state)).is<User | undefined>();
  typeOf(useAtomValue(counted(), latestValue)).is<number | undefined>();
  typeOf(useAtomSuspense(user("1"))).is<User>();
  typeOf(useInfiniteAtom(feed("open"))).is<InfiniteList<Page, Gone>>();
  typeOf(latestValue(useAtomValue(feed("open")))).is<Page[] | undefined>();
  // @ts-expect-error: a query is not an atom
  useAtomValue(counted);
  // @ts-expect-error: it has no pages
  useInfiniteAtom(user("1"));
  // @ts-expect-error: a value is not a state
  latestValue({ name: "Ada" });
};

const store = createStore();
typeOf(store.prefetch(user("1"))).is<Promise<AsyncState<User, Gone>>>();
store.refresh(user);
store.set(user("1"), { name: "Ada" });
store.update(user, (old, userId) => {
  typeOf({ old, userId }).is<{ old: User; userId: string }>();
  return old;
});
store.update(feed, (pages, filter) => {
  typeOf({ pages, filter }).is<{ pages: Page[]; filter: string }>();
  return pages;
});
// @ts-expect-error: not a user
store.set(user("1"), 1);
// @ts-expect-error: the updater must give a user
store.update(user, () => 1);

export const cached = <Args extends unknown[], A, E>(run: (...args: Args) => Program<A, E>) =>
  typeOf(refreshOnFocus(query("generic", run))).is<Query<Args, A, E>>();
