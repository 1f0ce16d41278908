// What TanStack Query adds to an app to keep its cache, and its paused writes, in IndexedDB.
import { useMutationState } from "@tanstack/react-query";
import { PersistQueryClientProvider } from "@tanstack/react-query-persist-client";
import { del, get, set } from "idb-keyval";

const persister = {
  persistClient: (state) => set("issues", state),
  restoreClient: () => get("issues"),
  removeClient: () => del("issues"),
};

export const Offline = ({ client, children }) => (
  <PersistQueryClientProvider
    client={client}
    persistOptions={{ persister, buster: "1" }}
    onSuccess={() => client.resumePausedMutations()}
  >
    {children}
  </PersistQueryClientProvider>
);

export const Unsent = () => useMutationState({ filters: { status: "pending" } }).length;
