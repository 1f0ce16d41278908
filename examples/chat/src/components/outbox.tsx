import { isFailure, isPending } from "effect-micro-hooks/effect";
import { isCallOf, useOfflineStatus } from "effect-micro-hooks/offline";
import { explain } from "../explain";
import { edit, send } from "../messages";

/** Says what waits for the network, and lists what has failed. */
export const Outbox = () => {
  const { calls, waitingOn } = useOfflineStatus();
  const writes = calls.filter((call) => isCallOf(call, send) || isCallOf(call, edit));
  const waiting = calls.filter(({ state }) => isPending(state)).length;
  return (
    <section className="outbox" aria-label="Outbox" aria-live="polite">
      {writes.map(
        ({ id, args: [draft], state, retry, discard }) =>
          isFailure(state) && (
            <p key={id} className="notice">
              <span>
                <b>{draft.revision > 1 ? "Not edited." : "Not sent."}</b> {explain(state.error)}
                <q>{draft.text}</q>
              </span>
              <button type="button" onClick={retry}>
                Try again
              </button>
              <button type="button" onClick={discard}>
                Discard
              </button>
            </p>
          ),
      )}
      {waiting > 0 && waitingOn !== undefined && (
        <p className="waiting">
          {waiting === 1 ? "1 change is" : `${waiting} changes are`} waiting for a connection.
        </p>
      )}
    </section>
  );
};
