// The whole app, working offline: its cache is saved, and its write waits for the network.
import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import {
  EffectRuntimeProvider,
  fetchJson,
  infiniteQuery,
  match,
  mutation,
  query,
  refreshOnFocus,
  useAtomMutation,
  useAtomSuspense,
  useInfiniteAtom,
  useMutationCalls,
} from "effect-micro-hooks";
import { OfflineBoundary } from "effect-micro-hooks/offline";
import { Suspense } from "react";

class Api extends Context.Tag("Api")() {}
const services = Context.make(Api, { base: "/api" });

const request = (path, options) =>
  Micro.flatMap(Micro.service(Api), ({ base }) => fetchJson(base + path, options));
const load = (path) => request(path).pipe(Micro.retry({ times: 3 }));

const issue = refreshOnFocus(query("issue", (id) => load(`/issues/${id}`), { tags: ["issues"] }));
const feed = refreshOnFocus(
  infiniteQuery("feed", (cursor, filter) => load(`/issues?q=${filter}&after=${cursor}`), {
    tags: ["issues"],
    first: 0,
    next: (page) => page.next,
  }),
);

const rename = mutation(
  "rename",
  (id, title) => request(`/issues/${id}`, { method: "PATCH", json: { title } }),
  {
    optimistic: (update, id, title) => update(issue(id), (old) => ({ ...old, title })),
    invalidates: ["issues"],
  },
);

const Issue = ({ id }) => {
  const { title } = useAtomSuspense(issue(id));
  const [, run] = useAtomMutation(rename);
  const isUnsent = useMutationCalls(rename).some(({ args }) => args[0] === id);
  return (
    <button type="button" onClick={() => run(id, `${title}!`)}>
      {title} {isUnsent && "(not sent)"}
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

export const Provider = ({ user, children }) => (
  <EffectRuntimeProvider services={services} user={user}>
    <OfflineBoundary name="issues" version={1} mutations={[rename]}>
      {children}
    </OfflineBoundary>
  </EffectRuntimeProvider>
);

export const Page = ({ id, filter }) => (
  <>
    <Suspense fallback="Loading">
      <Issue id={id} />
    </Suspense>
    <Feed filter={filter} />
  </>
);
