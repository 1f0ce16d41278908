import { useLifetime, useState } from "./hooks.js";

/** Unlike the one in `preact/compat`, this has no snapshot of its own for hydration. */
export const useSyncExternalStore = <T>(
  subscribe: (onChange: () => void) => () => void,
  getSnapshot: () => T,
  _getServerSnapshot?: () => T,
): T => {
  const [{ latest }, render] = useState({ latest: { getSnapshot, value: undefined as T } });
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
    const unsubscribe = subscribe(check);
    check();
    return unsubscribe;
  }, [subscribe, latest]);
  return latest.value;
};
