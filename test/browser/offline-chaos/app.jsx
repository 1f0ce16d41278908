// A list for each user, in a cookie app as the manual shows one. The test drives `window.tab`.
import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import {
  EffectRuntimeProvider,
  fetchJson,
  latestValue,
  mutation,
  query,
  useAtomMutation,
  useAtomStore,
  useAtomValue,
  useMutationCalls,
} from "effect-micro-hooks";
import { OfflineBoundary } from "effect-micro-hooks/offline";
import { useLayoutEffect, useMemo, useState } from "react";
import { createRoot } from "react-dom/client";
import { fillCacheStorage, findStored, isAnswering, noise, sizesToFill } from "./storage.js";

const frames = [];
const reports = [];
const collect = () => JSON.stringify([frames.splice(0), reports.splice(0)]);
const tab = (window.tab = { collect, findStored, isAnswering, fillCacheStorage });

const User = Context.GenericTag("User");
const request = (path, options) =>
  Micro.flatMap(Micro.service(User), ({ user }) =>
    fetchJson(path, { ...options, headers: { "x-user": String(user) } }),
  );

const rows = query("rows", () => request("/rows"), { tags: ["rows"] });
const add = mutation("add", (id, _padding) => request(`/rows/${id}`, { method: "PUT" }), {
  optimistic: (update, id) => update(rows, (all) => (all.includes(id) ? all : [...all, id])),
  invalidates: ["rows"],
});
const bulk = query("bulk", (_id, size) => Micro.sync(() => noise(size)));

const List = ({ user }) => {
  const store = useAtomStore();
  const [, run] = useAtomMutation(add);
  const calls = useMutationCalls(add);
  const idsOf = (tag) => calls.filter(({ state }) => state._tag === tag).map(({ args }) => args[0]);
  const shown = latestValue(useAtomValue(rows()));

  useLayoutEffect(() => {
    tab.frame = { user, rows: shown, pending: idsOf("pending"), failed: idsOf("failure") };
    frames.push(tab.frame);
    tab.write = (id, size) => void run(id, noise(size));
    tab.fillWithValues = async (quota) => {
      for (const size of sizesToFill(quota)) {
        await store.prefetch(bulk(crypto.randomUUID(), size));
        // Values that were saved together would all fail together.
        dispatchEvent(new Event("visibilitychange"));
        await findStored([]);
      }
    };
  });
  return null;
};

const App = () => {
  const [user, setUser] = useState(window.signedIn);
  const services = useMemo(() => Context.make(User, { user }), [user]);
  tab.recheck = async () => setUser((await (await fetch("/me")).json()).user);
  return (
    <EffectRuntimeProvider
      user={user}
      services={services}
      onError={(error) => reports.push(`${error} (${error.cause})`)}
      onOtherUser={tab.recheck}
    >
      <OfflineBoundary name="app" mutations={[add]}>
        <List user={user} />
      </OfflineBoundary>
    </EffectRuntimeProvider>
  );
};

createRoot(document.getElementById("app")).render(<App />);
