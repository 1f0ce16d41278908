import { explain } from "../api";
import type { Writes } from "../use-writes";

export const FailedWrites = ({ writes }: { writes: Writes }) => {
  const rows = writes.flatMap(({ args: [{ key, job }], state, action, retry, discard }) =>
    state._tag === "failure" ? (
      <li key={key}>
        <p>
          <strong>{job.title}</strong>
          <span>{action}</span>
          <span class="reason">{explain(state.error)}</span>
        </p>
        <div class="actions">
          <button type="button" onClick={() => retry()}>
            Retry
          </button>
          <button type="button" class="danger" onClick={() => discard()}>
            Discard
          </button>
        </div>
      </li>
    ) : (
      []
    ),
  );
  if (!rows.length) return null;

  return (
    <section id="failed" class="card failed" aria-labelledby="failed-heading">
      <h2 id="failed-heading">Not saved</h2>
      <ul>{rows}</ul>
    </section>
  );
};
