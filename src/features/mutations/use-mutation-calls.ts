"use client";

import { useStore } from "../../cache/use-atom-value.js";
import { useSyncExternalStore } from "../../host/external-store.js";
import { useMemo } from "../../host/render.js";
import type { Mutation, MutationCall } from "../../types/mutations.js";
import { callListOf, definitionOf, type ListedCall } from "./mutation.js";

const NONE: readonly ListedCall[] = [];

/**
 * Lists a mutation's calls from every component, oldest first: those that are pending, and those that
 * have failed, until they are retried or discarded.
 */
export const useMutationCalls = <Args extends unknown[], A, E>(
  mutation: Mutation<Args, A, E>,
): readonly MutationCall<Args, E>[] => {
  const { store } = useStore();
  const { cache } = store;
  const list = callListOf(cache, definitionOf(mutation));
  const subscribe = useMemo(
    () => (onChange: () => void) => {
      list.listeners.add(onChange);
      return () => void list.listeners.delete(onChange);
    },
    [list],
  );
  return useSyncExternalStore(
    subscribe,
    // After a reset the answer differs, so that the component renders and finds the new cache.
    () => (store.cache !== cache ? undefined : list.listed.length ? list.listed : NONE),
    () => NONE,
  ) as readonly MutationCall<Args, E>[];
};
