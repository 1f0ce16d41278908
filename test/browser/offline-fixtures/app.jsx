// A list that works offline. `window.tab` has what it shows, and the ways to change it.
import * as Micro from "effect/Micro";
import {
  EffectRuntimeProvider,
  fetchJson,
  latestValue,
  mutation,
  query,
  useAtomMutation,
  useAtomValue,
  useMutationCalls,
} from "effect-micro-hooks";
import { OfflineBoundary } from "effect-micro-hooks/offline";
import { useState } from "react";
import { createRoot } from "react-dom/client";

const search = new URLSearchParams(location.search);
const tab = (window.tab = { reported: [], otherUsers: [] });

const rows = query("rows", () => fetchJson("/rows"), { tags: ["rows"] });
const add = mutation("add", (id, file) => fetchJson(`/rows/${id}`, { method: "PUT", body: file }), {
  optimistic: (update, id) => update(rows, (all) => (all.includes(id) ? all : [...all, id])),
  invalidates: ["rows"],
});

const List = () => {
  tab.rows = latestValue(useAtomValue(rows()));
  [, tab.add] = useAtomMutation(add);
  tab.calls = useMutationCalls(add);
  return <p>{tab.rows?.map((id) => id.toUpperCase()).join()}</p>;
};

// Loaded with no request, so that there can be thousands. With `cut`, they cannot load.
const cell = query("cell", (index) =>
  search.has("cut") ? Micro.fail({ _tag: "NetworkError" }) : Micro.succeed(index),
);
const Cell = ({ index }) => (latestValue(useAtomValue(cell(index))) === index ? <i /> : null);
const cells = Array.from({ length: Number(search.get("cells")) }, (_, index) => index);

const App = () => {
  const [user, setUser] = useState(search.get("user"));
  tab.setUser = setUser;
  return (
    <EffectRuntimeProvider
      user={user}
      onError={(error) => tab.reported.push(error.name === "Error" ? error.message : error.name)}
      onOtherUser={(other) => tab.otherUsers.push(other)}
    >
      <OfflineBoundary name="app" version={1} mutations={[add]}>
        <List />
        {cells.map((index) => (
          <Cell key={index} index={index} />
        ))}
      </OfflineBoundary>
    </EffectRuntimeProvider>
  );
};

createRoot(document.getElementById("app")).render(<App />);
