// The whole app on full Effects. `retry` is fetchJson's own, as `Effect.retry` brings `Schedule`.
import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import {
  EffectRuntimeProvider,
  fetchJson,
  infiniteQuery,
  match,
  query,
  refreshOnFocus,
  useAtomMutation,
  useAtomSuspense,
  useInfiniteAtom,
} from "effect-micro-hooks/effect";
import { Suspense } from "react";

class Api extends Context.Service()("Api") {}
const services = Context.make(Api, { base: "/api" });

const request = (path, options) =>
  Effect.flatMap(Api, ({ base }) => fetchJson(base + path, options));
const load = (path) => request(path, { retry: 3 });

const issue = refreshOnFocus(query("issue", (id) => load(`/issues/${id}`), { tags: ["issues"] }));
const feed = refreshOnFocus(
  infiniteQuery("feed", (cursor, filter) => load(`/issues?q=${filter}&after=${cursor}`), {
    tags: ["issues"],
    first: 0,
    next: (page) => page.next,
  }),
);

const Issue = ({ id }) => {
  const { title } = useAtomSuspense(issue(id));
  const [saving, rename] = useAtomMutation(
    (title) => request(`/issues/${id}`, { method: "PATCH", json: { title } }),
    {
      optimistic: (update, title) => update(issue(id), (old) => ({ ...old, title })),
      invalidates: ["issues"],
    },
  );
  return (
    <button disabled={saving._tag === "pending"} onClick={() => rename(`${title}!`)}>
      {title}
    </button>
  );
};

const Feed = ({ filter }) => {
  const { state, hasMore, loadMore } = useInfiniteAtom(feed(filter));
  return match(state, {
    pending: () => "Loading",
    failure: { StatusError: (error) => `HTTP ${error.status}`, _: () => "Offline" },
    success: (pages) => (
      <p>
        {pages.flatMap((page) => page.rows.map((row) => row.title)).join()}
        {hasMore && <a onClick={loadMore}>More</a>}
      </p>
    ),
  });
};

export const Provider = ({ children }) => (
  <EffectRuntimeProvider services={services}>{children}</EffectRuntimeProvider>
);

export const Page = ({ id, filter }) => (
  <>
    <Suspense fallback="Loading">
      <Issue id={id} />
    </Suspense>
    <Feed filter={filter} />
  </>
);
