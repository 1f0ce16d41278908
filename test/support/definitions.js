// A request, a list and a write can each be defined in two ways, which must behave alike. A test that
// needs no `get` defines them here, and so runs on both: the setup's `named` picks one.
import {
  atomFamily,
  effectAtom,
  infiniteAtom,
  infiniteQuery,
  mutation,
  query,
  useAtomMutation,
} from "#hooks";
import { setup } from "./harness.jsx";

/** A family of effect atoms that have no key, or a query that is not serialized. */
export const cachedFamily = (load, options) =>
  setup.named
    ? query("cached", load, { ...options, serialize: false })
    : atomFamily((...args) => effectAtom(() => load(...args), options));

/** A test that gives a `key` counts on that very key, which no query has. */
const isQuery = (options) => setup.named && options?.key === undefined;

/** An effect atom, or the one member of a query. */
export const cachedAtom = (load, options) =>
  isQuery(options) ? cachedFamily(load, options)() : effectAtom(load, options);

/** An infinite atom, or the one member of an infinite query. */
export const cachedList = (load, options) =>
  isQuery(options)
    ? infiniteQuery("list", load, { ...options, serialize: false })()
    : infiniteAtom(load, options);

/** A hook that calls `useAtomMutation` with this function, or with a `mutation` made of it. */
export const writeHook = (callback, { onError, ...options } = {}) => {
  const args = setup.named
    ? [mutation("write", callback, options), { onError }]
    : [callback, { ...options, onError }];
  return () => useAtomMutation(...args);
};
