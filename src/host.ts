// All that the hooks need from React. The Preact build swaps this file for `compat/host.ts`.
import { type ReactElement, type ReactNode, useEffect, useInsertionEffect } from "react";

export {
  createContext,
  createElement,
  useContext,
  useMemo,
  useState,
  useSyncExternalStore,
  useTransition,
} from "react";

export type Children = ReactNode;
export type Element = ReactElement;

/** Runs for each render that commits, before any layout effect or event can call a hook's function. */
export const useCommit: (onCommit: () => void) => void = useInsertionEffect;

/** Passive, because React runs layout cleanups when Suspense merely hides mounted content. */
export const useLifetime: (setUp: () => (() => void) | undefined, deps: unknown[]) => void =
  useEffect;
