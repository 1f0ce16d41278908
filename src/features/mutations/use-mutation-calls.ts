"use client";

import { isRendering } from "../../cache/batch.js";
import { useStore } from "../../cache/use-store.js";
import { later } from "../../core/later.js";
import { useSyncExternalStore } from "../../host/external-store.js";
import { useMemo } from "../../host/render.js";
import type { Mutation, MutationCall } from "../../types/mutations.js";
import { callsIn, type ListedCall } from "./call-list.js";
import { definitionOf } from "./definition.js";

const NONE: readonly ListedCall[] = [];

/**
 * Lists a mutation's calls from every component, oldest first: those that are pending, and those that
 * have failed, until they are retried or discarded.
 */
export const useMutationCalls = <Args extends unknown[], A, E>(
  mutation: Mutation<Args, A, E>,
): readonly MutationCall<Args, E>[] => {
  const { store } = useStore();
  const definition = definitionOf(mutation);
  const list = callsIn(store.cache).callList;
  const subscribe = useMemo(
    () => (onChange: () => void) => {
      // `OfflineBoundary` lists its calls as it renders.
      const listener = (): unknown => (isRendering ? later(onChange) : onChange());
      list.listeners.set(listener, definition);
      return () => void list.listeners.delete(listener);
    },
    [list, definition],
  );
  // After a reset the component must render and find the new cache, though its list is as empty.
  const getCache = () => store.cache;
  useSyncExternalStore(subscribe, getCache, getCache);
  return useSyncExternalStore(
    subscribe,
    () => (list.listedFor(definition).length ? list.listedFor(definition) : NONE),
    () => NONE,
  ) as readonly MutationCall<Args, E>[];
};
