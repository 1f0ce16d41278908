import { useOfflineStatus } from "effect-micro-hooks/compat/offline";
import { explain } from "../api";

export const countOfChanges = (count: number) => `${count} ${count === 1 ? "change" : "changes"}`;

/** Stays at the top of the screen, so that a failure is seen wherever the page is scrolled to. */
export const SyncStatus = () => {
  const { isRestored, calls, waitingOn } = useOfflineStatus();
  const unsent = calls.filter(({ state }) => state._tag === "pending");
  const failed = calls.length - unsent.length;
  const isWaiting = waitingOn !== undefined;
  const tone = failed ? "bad" : unsent.length || isWaiting ? "wait" : "";

  return (
    <p class="status" role="status" data-tone={tone}>
      {isWaiting && `${explain(waitingOn)} `}
      {unsent.length > 0 && `${countOfChanges(unsent.length)} to send. `}
      {failed > 0 && <a href="#failed">{countOfChanges(failed)} failed.</a>}
      {/* Until storage has been read, an empty list says nothing. */}
      {!calls.length && (isRestored ? "Everything is sent." : "Looking for unsent changes…")}
    </p>
  );
};
