// This folder stands in for `src/host` in the Preact build, without `preact/compat`.
import { useLayoutEffect } from "preact/hooks";

export { createContext } from "preact";
export { useContext, useMemo, useState } from "preact/hooks";

/** Preact commits each render at once, so there is nothing to wait for. */
export const useCommit = (onCommit: () => void): void => onCommit();

/** A layout effect, because Preact's passive effects wait for a frame, and 11 defers their cleanup. */
export const useLifetime = (setUp: () => (() => void) | undefined, deps: unknown[]): void => {
  // Preact keeps the layout effects of a render that suspended, runs them with those of the retry,
  // and never cleans them up. So one counts only once, and only before its render's next microtask.
  let isDue = true;
  queueMicrotask(() => (isDue = false));
  let cleanUp: (() => void) | undefined;
  useLayoutEffect(() => {
    if (isDue) cleanUp = setUp();
    isDue = false;
    return cleanUp;
  }, deps);
};
