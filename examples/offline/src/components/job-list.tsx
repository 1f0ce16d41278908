import { latestValue, useAtomStore, useAtomValue } from "effect-micro-hooks/compat";
import { useState } from "preact/hooks";
import { explain } from "../api";
import { type Job, jobs } from "../jobs";
import type { Writes } from "../use-writes";
import { JobRow } from "./job-row";

const FILTERS = {
  All: () => true,
  Open: (job: Job) => !job.done,
  Done: (job: Job) => job.done,
};
type Filter = keyof typeof FILTERS;

export const JobList = ({ writes, onSignIn }: { writes: Writes; onSignIn: () => void }) => {
  const store = useAtomStore();
  const state = useAtomValue(jobs());
  const [filter, setFilter] = useState<Filter>("All");

  const all = latestValue(state);
  const shown = all?.filter(FILTERS[filter]);
  const unsent = new Set(
    writes.filter(({ state }) => state._tag === "pending").map(({ args }) => args[0].job.id),
  );

  return (
    <section aria-label="Jobs">
      <div class="filters">
        {(Object.keys(FILTERS) as Filter[]).map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={name === filter}
            onClick={() => setFilter(name)}
          >
            {name} <span class="count">{all?.filter(FILTERS[name]).length}</span>
          </button>
        ))}
      </div>
      {state._tag === "failure" && (
        <p class="notice" role="alert">
          {all ? "These jobs may be out of date." : "The jobs did not load."} {explain(state.error)}
          {state.error._tag === "StatusError" && state.error.status === 401 ? (
            <button type="button" onClick={onSignIn}>
              Sign in
            </button>
          ) : (
            <button type="button" onClick={() => store.invalidate("jobs")}>
              Try again
            </button>
          )}
        </p>
      )}
      {!all && state._tag === "pending" && <p class="empty">Loading the jobs…</p>}
      {shown?.length === 0 && <p class="empty">There are no jobs here.</p>}
      {!!shown?.length && (
        <ul class="card jobs">
          {shown.map((job) => (
            <JobRow key={job.id} job={job} isUnsent={unsent.has(job.id)} />
          ))}
        </ul>
      )}
    </section>
  );
};
