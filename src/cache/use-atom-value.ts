"use client";

import { later } from "../core/later.js";
import { type Defect, defect } from "../core/runtime.js";
import { type AnyState, PENDING } from "../core/state.js";
import { markDelivered } from "../core/undelivered.js";
import { useDebugValue } from "../hooks/use-debug-value.js";
import { useSyncExternalStore } from "../host/external-store.js";
import type { Atom } from "../types/atoms.js";
import { isRendering } from "./batch.js";
import type { Entry, Reading } from "./cache.js";
import { unwrap } from "./kinds.js";
import { type Preview, snapshotIn, useStore } from "./use-store.js";

/** Makes a mounted component a reader. */
export const subscribeComponent = (
  entry: Entry,
  onChange: () => void,
  isQuiet?: boolean,
): (() => void) => {
  entry.cache.hasMounted = true;
  return entry.listen(() => (isRendering ? later(onChange) : onChange()), isQuiet);
};

/**
 * What a reader of a replaced cache gets. It differs from every value, so the component renders
 * again and finds the new cache. No render sees it.
 */
const REPLACED: Defect = /* @__PURE__ */ defect("reset");

/** What a mounted component sees of an entry. */
export const readLive = <A>(entry: Entry<A>, preview?: Preview): A | Defect => {
  if (entry.cache.isReplaced) return REPLACED;
  const value = (preview?.(entry) as A | undefined) ?? entry.read();
  if (!entry.isActive) entry.announce("render");
  return value;
};

type Selector<A> = ((value: A) => unknown) | undefined;

/** Gives what a component shows of a value that it has read. A defect is thrown to its boundary. */
const select = <A>(entry: Entry, read: A | Defect, selector?: Selector<A>): unknown => {
  // Most reads are of a success or of `PENDING`, and a list makes thousands.
  if (read !== PENDING && (read as AnyState)?._tag !== "success") markDelivered(read);
  const value = unwrap(read);
  if (!selector) return value;
  // A selector may make a new object each time, and React needs one object until the value changes.
  const selections = (entry.selections ??= new WeakMap());
  let last = selections.get(selector);
  if (!last || !Object.is(value, last[0]))
    selections.set(selector, (last = [value, selector(value)]));
  return last[1];
};

const NO_READING: Reading = { listen: () => () => {}, getLive: () => {} };

/** All the components that read an entry share these functions, so that none needs a memo. */
const createReading = (entry: Entry): Reading => {
  const reading: Reading = {
    listen: (onChange) => {
      // The other readers of the same commit subscribe before the microtask.
      if (reading.isHydrating) later(() => (reading.isHydrating = false));
      return subscribeComponent(entry, onChange, reading.isHydrating);
    },
    getLive: () => select(entry, readLive(entry)),
  };
  return reading;
};

/** Reads an atom, and renders again when its value changes. */
export function useAtomValue<A>(atom: Atom<A>): A;
/** Reads a part of an atom, and renders again only when that part changes. */
export function useAtomValue<A, B>(atom: Atom<A>, selector: (value: A) => B): B;
/** Reads an atom, or gives `undefined` and starts nothing for `null`. */
export function useAtomValue<A, B = A>(
  atom: Atom<A> | null,
  selector?: (value: A) => B,
): B | undefined;
export function useAtomValue<A>(atom: Atom<A> | null, selector?: Selector<A>): unknown {
  const provided = useStore();
  const { store, preview } = provided;
  const entry = atom === null ? undefined : store.cache.entryOf(atom);
  const reading = entry ? (entry.reading ??= createReading(entry)) : NO_READING;
  let sent: Entry<A> | undefined;
  const value = useSyncExternalStore(
    reading.listen,
    // React has less to do for a function that keeps its identity.
    entry && (selector || preview)
      ? () => select(entry, readLive(entry, preview), selector)
      : reading.getLive,
    () => {
      reading.isHydrating = true;
      return (
        entry &&
        select(entry, (sent ??= snapshotIn(provided).entryOf<A>(entry.atom)).read(), selector)
      );
    },
  );
  useDebugValue(value);
  return value;
}
