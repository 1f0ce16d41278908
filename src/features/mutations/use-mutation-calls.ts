"use client";

import { useStore } from "../../cache/use-store.js";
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
  const list = callListOf(store.cache, definitionOf(mutation));
  const subscribe = useMemo(
    () => (onChange: () => void) => {
      list.listeners.add(onChange);
      return () => void list.listeners.delete(onChange);
    },
    [list],
  );
  // After a reset the component must render and find the new cache, though its list is as empty.
  const getCache = () => store.cache;
  useSyncExternalStore(subscribe, getCache, getCache);
  return useSyncExternalStore(
    subscribe,
    () => (list.listed.length ? list.listed : NONE),
    () => NONE,
  ) as readonly MutationCall<Args, E>[];
};
