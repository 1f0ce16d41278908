import { useEffect, useState } from "preact/hooks";
import type { Writes } from "../use-writes";

const useIsOnline = () => {
  const [isOnline, setOnline] = useState(navigator.onLine);
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ["online", "offline"]) {
      addEventListener(type, () => setOnline(navigator.onLine), { signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  return isOnline;
};

const changes = (count: number) => `${count} ${count === 1 ? "change" : "changes"}`;

/** Stays at the top of the screen, so that a failure is seen wherever the page is scrolled to. */
export const SyncStatus = ({ writes }: { writes: Writes }) => {
  const isOnline = useIsOnline();
  const failed = writes.filter(({ state }) => state._tag === "failure").length;
  const unsent = writes.length - failed;

  return (
    <p class="status" role="status" data-tone={failed ? "bad" : unsent || !isOnline ? "wait" : ""}>
      {!isOnline && "Offline. "}
      {unsent > 0 && `${changes(unsent)} to send. `}
      {failed > 0 && <a href="#failed">{changes(failed)} failed.</a>}
      {!writes.length && "Everything is sent."}
    </p>
  );
};
