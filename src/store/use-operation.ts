"use client";

import type { Entry } from "../cache/cache.js";
import { useStore } from "../cache/use-store.js";
import { useCommit } from "../host/hooks.js";
import { useMemo } from "../host/render.js";
import type { Atom } from "../types/atoms.js";

/**
 * Gives a stable function that acts on the atom of the component's latest render. With
 * `carriesData`, each store gets its own function, so a late call for one user cannot write into
 * the next user's store.
 */
export const useOperation = (
  operation: (entry: Entry, argument: unknown) => void,
  atom: Atom<unknown>,
  carriesData?: boolean,
): ((argument?: unknown) => void) => {
  const { store } = useStore();
  const latest = useMemo(
    () => ({
      store,
      atom,
      call: (argument?: unknown): void =>
        operation(latest.store.cache.entryOf(latest.atom), argument),
    }),
    [carriesData && store],
  );
  useCommit(() => {
    latest.store = store;
    latest.atom = atom;
  });
  return latest.call;
};
