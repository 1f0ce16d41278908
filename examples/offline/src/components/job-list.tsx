import { latestValue, useAtomStore, useAtomValue } from "effect-micro-hooks/compat";
import { useState } from "preact/hooks";
import { explain, needsSignIn } from "../api";
import { adding, type Job, jobs } from "../jobs";
import { useWrites } from "../use-writes";
import { JobEditor } from "./job-editor";
import { JobRow } from "./job-row";

const FILTERS = {
  All: () => true,
  Open: (job: Job) => !job.done,
  Done: (job: Job) => job.done,
};
type Filter = keyof typeof FILTERS;

export const JobList = () => {
  const store = useAtomStore();
  const state = useAtomValue(jobs());
  const unsent = useWrites().filter((write) => write.state._tag === "pending");
  const [filter, setFilter] = useState<Filter>("All");
  const [opened, setOpened] = useState<Job>();

  const loaded = latestValue(state);
  // A patch needs a list to apply to. With none, the unsent writes still have their jobs.
  const all =
    loaded ?? unsent.reduce((rows: Job[], { job, patch }) => patch(adding(job)(rows)), []);
  const shown = all.filter(FILTERS[filter]);
  const unsentIds = new Set(unsent.map(({ job }) => job.id));
  const edited = all.find((job) => job.id === opened?.id);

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
            {name} <span class="count">{loaded?.filter(FILTERS[name]).length}</span>
          </button>
        ))}
      </div>
      {state._tag === "failure" && !needsSignIn(state.error) && (
        <p class="notice" role="alert">
          {loaded ? "These jobs may be out of date." : "The jobs did not load."}{" "}
          {explain(state.error)}
          <button type="button" onClick={() => store.invalidate("jobs")}>
            Try again
          </button>
        </p>
      )}
      {shown.length > 0 && (
        <ul class="card jobs">
          {shown.map((job) => (
            <JobRow
              key={job.id}
              job={job}
              isUnsent={unsentIds.has(job.id)}
              onEdit={() => setOpened(job)}
            />
          ))}
        </ul>
      )}
      {!loaded && state._tag === "pending" && <p class="empty">Loading the jobs…</p>}
      {loaded && !shown.length && <p class="empty">There are no jobs here.</p>}
      {opened && (
        <JobEditor
          job={edited ?? opened}
          isGone={!!loaded && !edited}
          onClose={() => setOpened(undefined)}
        />
      )}
    </section>
  );
};
