// All that the hooks need from Preact, without `preact/compat`. It stands in for `src/host.ts`.
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

export { createContext, createElement } from "preact";
export { useContext, useMemo, useState } from "preact/hooks";

export type Children = ComponentChildren;
export type Element = JSX.Element;

/** Preact commits each render at once, so there is nothing to wait for. */
export const useCommit = (onCommit: () => void): void => onCommit();

/** A layout effect, because Preact's passive effects wait for a frame, and 11 defers their cleanup. */
export const useLifetime: (setUp: () => (() => void) | undefined, deps: unknown[]) => void =
  useLayoutEffect;

/** Preact has no transitions: every update is urgent. */
export const useTransition = (): [boolean, (update: () => void) => void] => [
  false,
  (update) => update(),
];

/** Unlike the one in `preact/compat`, this has no snapshot of its own for hydration. */
export const useSyncExternalStore = <T>(
  subscribe: (onChange: () => void) => () => void,
  getSnapshot: () => T,
  _getServerSnapshot?: () => T,
): T => {
  const [{ latest }, render] = useState({ latest: { getSnapshot, value: undefined as T } });
  latest.getSnapshot = getSnapshot;
  latest.value = getSnapshot();
  useLayoutEffect(() => {
    const check = (): void => {
      try {
        if (Object.is(latest.value, latest.getSnapshot())) return;
      } catch {
        // The render below throws it again, where an error boundary can catch it.
      }
      render({ latest });
    };
    const unsubscribe = subscribe(check);
    check();
    return unsubscribe;
  }, [subscribe, latest]);
  return latest.value;
};
