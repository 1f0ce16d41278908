"use client";

// This folder is all that the library needs from React. The Preact build lays `compat/host` over it.
import { useInsertionEffect } from "./react.js";

export {
  useDebugValue,
  // Passive, because React runs layout cleanups when Suspense merely hides mounted content.
  useEffect as useLifetime,
  // Runs for each render that commits, before any layout effect or event can call a hook's function.
  useInsertionEffect as useCommit,
  useState,
} from "./react.js";

/**
 * Calls the first render's `onUnmount` when the component is removed for good. StrictMode, Activity
 * and Suspense leave an insertion effect alone. `onUnmount` may update no component.
 */
export const useUnmount = (onUnmount: () => void, _component: unknown): void =>
  useInsertionEffect(() => onUnmount, []);
