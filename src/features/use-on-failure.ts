"use client";

import { useStore } from "../cache/use-store.js";
import { later } from "../core/later.js";
import { useSyncExternalStore } from "../host/external-store.js";
import { useCommit } from "../host/hooks.js";
import { useMemo } from "../host/render.js";
import type { FailureSource } from "../types/reads.js";
import { failuresIn } from "./failures.js";

/**
 * Calls `listener` once for each failure of the nearest store's queries and mutations, whether or not
 * a component shows it. An attempt that will be tried again is not a failure.
 */
export const useOnFailure = (listener: (error: unknown, source: FailureSource) => void): void => {
  const { store } = useStore();
  const { cache } = store;
  const { failures, endListeners } = failuresIn(cache);
  // The place is taken in render, as a load may fail before this component has subscribed.
  const own = useMemo(() => ({ place: failures.end, listener }), [failures]);
  useCommit(() => {
    own.listener = listener;
  });
  const subscribe = useMemo(
    () => (onEnd: () => void) => {
      const catchUp = (): void => {
        while (own.place.next && failures.listeners.has(catchUp)) {
          const [error, source, after] = own.place.next;
          own.place = after;
          try {
            own.listener(error, source);
          } catch (thrown) {
            cache.env.report(thrown);
          }
        }
      };
      failures.listeners.add(catchUp);
      endListeners.add(onEnd);
      later(catchUp);
      return () => {
        failures.listeners.delete(catchUp);
        endListeners.delete(onEnd);
      };
    },
    [cache],
  );
  // It renders only for a reset, to find the new cache.
  const getCache = () => store.cache;
  useSyncExternalStore(subscribe, getCache, getCache);
};
