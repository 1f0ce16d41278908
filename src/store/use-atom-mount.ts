"use client";

import type { Entry } from "../cache/cache.js";
import { useStore } from "../cache/use-store.js";
import { later } from "../core/later.js";
import { isDefect } from "../core/runtime.js";
import { reportUndelivered } from "../core/undelivered.js";
import { useSyncExternalStore } from "../host/external-store.js";
import { useMemo } from "../host/render.js";
import type { Atom } from "../types/atoms.js";
import { hold } from "./listen.js";

const holdAndReport = (entry: Entry, onEnd: () => void): (() => void) => {
  const reportUnread = (): void => {
    if (!entry.readerCount && isDefect(entry.value)) reportUndelivered(entry.value);
    if (entry.cache.isEnded) onEnd();
  };
  // A microtask later, the readers of this commit have subscribed too.
  later(reportUnread);
  entry.cache.hasMounted = true;
  return hold(entry, reportUnread);
};

/** Keeps an atom running while the component is mounted, without rendering for its changes. */
export const useAtomMount = (atom: Atom<unknown> | null): void => {
  const { store } = useStore();
  const entry = atom === null ? undefined : store.cache.entryOf(atom);
  const subscribe = useMemo(
    () => (onChange: () => void) => (entry ? holdAndReport(entry, onChange) : () => {}),
    [entry],
  );
  // It renders only for a reset, to find the new cache.
  const getCache = () => store.cache;
  useSyncExternalStore(subscribe, getCache, getCache);
};
