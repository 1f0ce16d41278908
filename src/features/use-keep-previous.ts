"use client";

import { isQuery } from "../cache/kinds.js";
import { subscribeComponent, useAtomValue } from "../cache/use-atom-value.js";
import { useStore } from "../cache/use-store.js";
import { later } from "../core/later.js";
import type { AnyState } from "../core/state.js";
import { useSyncExternalStore } from "../host/external-store.js";
import { useCommit, useLifetime } from "../host/hooks.js";
import { useMemo } from "../host/render.js";
import type { Atom } from "../types/atoms.js";
import { hasValue } from "./has-value.js";

const progressOf = (state: AnyState) => (hasValue(state) ? "loaded" : state._tag);

/**
 * Gives the atom to read, and whether that is a previous one. While `atom` is pending with no value,
 * it is the atom whose value was on show until then. Both stay in use.
 */
export const useKeepPrevious = <Given extends Atom<AnyState> | null>(
  atom: Given,
): [atomToRead: Given, isPrevious: boolean] => {
  const { cache } = useStore().store;
  const last = useMemo((): { loaded?: Given | undefined } => ({}), []);
  const progress = useAtomValue(atom, progressOf);
  useCommit(() => {
    // Once a failure or a skipped query has taken the old value off the screen, it must not return.
    if (progress !== "pending") last.loaded = progress === "loaded" ? atom : undefined;
  });

  const standIn = progress === "pending" && last.loaded && cache.entryOf(last.loaded);
  const subscribe = useMemo(
    () => (onChange: () => void) =>
      standIn ? subscribeComponent(standIn, onChange, true) : () => {},
    [standIn],
  );
  // The previous atom has no value after a change of user, or once that has expired.
  const getIsPrevious = (): boolean => !!standIn && hasValue(standIn.read());
  const isPrevious = useSyncExternalStore(subscribe, getIsPrevious, () => false);

  // The reading hook joins the new atom only once it has loaded, and must not find that stale.
  const awaited = isPrevious && atom && cache.entryOf(atom);
  useLifetime(() => {
    if (!awaited || !isQuery(awaited)) return;
    awaited.expectedReaders++;
    return () => void later(() => awaited.expectedReaders--);
  }, [awaited]);

  return [(isPrevious && last.loaded) || atom, isPrevious];
};
