"use client";

// This folder is all that the library needs from React. The Preact build lays `compat/host` over it.
import { useInsertionEffect, version } from "./react.js";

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

/**
 * Whether a passive effect that is cleaned up, and not set up again at once, means a removal. It does
 * until 19.2 brings Activity, and until then React skips `onUnmount` in what Suspense hides.
 */
export const isCleanUpFinal = (): boolean => /^(18|19\.[01])\./.test(version);

/** An object that outlasts a component's hooks, where Suspense may discard those. */
export function survivorOf(_component: unknown): object | void {}
