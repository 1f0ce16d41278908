import { explain } from "../api";
import { useWrites } from "../use-writes";

/** Oldest first, so that retrying from the top ends with the newest change. */
export const FailedWrites = () => {
  const rows = useWrites().flatMap(({ id, job, action, state, retry, discard }) => {
    if (state._tag !== "failure") return [];
    // Discarding cannot be undone, and the next row's button moves under a finger that taps twice.
    const discardIfSure = () =>
      confirm(`Discard this change to “${job.title}”?\n${action}`) && discard();
    return (
      <li key={id}>
        <p>
          <strong>{job.title}</strong>
          <span>{action}</span>
          <span class="reason">{explain(state.error)}</span>
        </p>
        <div class="actions">
          <button type="button" onClick={() => retry()}>
            Retry
          </button>
          <button type="button" class="danger" onClick={discardIfSure}>
            Discard
          </button>
        </div>
      </li>
    );
  });
  if (!rows.length) return null;

  return (
    <section id="failed" class="card failed" aria-labelledby="failed-heading">
      <h2 id="failed-heading">Not saved</h2>
      <ul>{rows}</ul>
    </section>
  );
};
