import { useLifetime, useState } from "./hooks.js";

interface Latest<T> {
  getSnapshot: () => T;
  value: T;
  unsubscribe?: () => void;
}

/** Unlike the one in `preact/compat`, this has no snapshot of its own for hydration. */
export const useSyncExternalStore = <T>(
  subscribe: (onChange: () => void) => () => void,
  getSnapshot: () => T,
  _getServerSnapshot?: () => T,
): T => {
  const [{ latest }, render] = useState({ latest: {} as Latest<T> });
  latest.getSnapshot = getSnapshot;
  latest.value = getSnapshot();
  useLifetime(() => {
    const check = (): void => {
      try {
        if (Object.is(latest.value, latest.getSnapshot())) return;
      } catch {
        // The render below throws it again, where an error boundary can catch it.
      }
      render({ latest });
    };
    latest.unsubscribe?.();
    latest.unsubscribe = subscribe(check);
    check();
    return latest.unsubscribe;
  }, [subscribe, latest]);
  return latest.value;
};
