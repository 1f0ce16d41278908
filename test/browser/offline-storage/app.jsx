// A list that works offline, on this release or on 0.2.0. `window.tab` shows and changes it.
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
import { useState } from "react";
import { createRoot } from "react-dom/client";

const search = new URLSearchParams(location.search);
const tab = (window.tab = { reported: [], otherUsers: [], shown: [] });

/** Bytes that storage cannot compress. */
tab.noise = (size) => {
  const bytes = new Uint8Array(size);
  for (let at = 0; at < size; at += 65_536) crypto.getRandomValues(bytes.subarray(at, at + 65_536));
  return bytes;
};

const rows = query("rows", () => fetchJson("/rows"), { tags: ["rows"] });
const ballast = query("ballast", (_id, size) => Micro.sync(() => tab.noise(size)));
/** The cache drops it at once, so only the boundary could keep it in memory. */
const passing = query("passing", () => Micro.sync(() => ({})), { idleTtl: 1 });

const adding = (name) =>
  mutation(name, (id, body) => fetchJson(`/rows/${id}`, { method: "PUT", body }), {
    optimistic: (update, id) => update(rows, (all) => (all.includes(id) ? all : [...all, id])),
    invalidates: ["rows"],
  });
const [add, addLater] = ["add", "addLater"].map(adding);
// The app's last version lacks one mutation.
const mutations = search.has("lastVersion") ? [add] : [add, addLater];

const List = () => {
  const store = useAtomStore();
  tab.rows = latestValue(useAtomValue(rows()));
  tab.shown.push(...(tab.rows ?? []));
  [, tab.add] = useAtomMutation(add);
  [, tab.addLater] = useAtomMutation(addLater);
  tab.calls = useMutationCalls(add).map(({ args, state }) => `${args[0]} ${state._tag}`);
  tab.loadBallast = async (id, size) => void (await store.prefetch(ballast(id, size)));
  tab.loadPassing = async () => {
    tab.passing = new WeakRef((await store.prefetch(passing())).value);
  };
  return <input type="file" onChange={({ target }) => tab.add("photo", target.files[0])} />;
};

const App = () => {
  const [user, setUser] = useState(search.get("user"));
  tab.setUser = setUser;
  return (
    <EffectRuntimeProvider
      user={user}
      onError={(error) => tab.reported.push(`${error.name}: ${error.message}`)}
      onOtherUser={(other) => tab.otherUsers.push(other)}
    >
      <OfflineBoundary name="app" version={1} mutations={mutations}>
        <List />
      </OfflineBoundary>
    </EffectRuntimeProvider>
  );
};

createRoot(document.getElementById("app")).render(<App />);
