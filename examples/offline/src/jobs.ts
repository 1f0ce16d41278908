// The app's data, and every way to change it.
import { mutation, query, refreshOnFocus, refreshOnReconnect } from "effect-micro-hooks/compat";
import * as v from "valibot";
import { load, request } from "./api";

const Job = v.object({
  id: v.string(),
  title: v.string(),
  notes: v.string(),
  done: v.boolean(),
  photo: v.nullable(v.string()),
});
export type Job = v.InferOutput<typeof Job>;
export type Changes = Partial<Pick<Job, "title" | "notes" | "done">>;

// One list, which the page filters. A query for each filter would have nothing to show offline
// for a filter that had not been opened yet.
export const jobs = refreshOnFocus(
  refreshOnReconnect(query("jobs", () => load("/jobs", v.array(Job)), { tags: ["jobs"] })),
);

/** The id is made here, so that the job can be edited before the server has heard of it. */
export const newJob = (fields: Changes): Job => ({
  title: "",
  notes: "",
  done: false,
  ...fields,
  id: crypto.randomUUID(),
  photo: null,
});

/** What every write has. It is stored, so it holds all that is needed to send or describe it. */
export interface Write {
  /** Tells the server that a write which arrives twice is one write. */
  key: string;
  /** The job as it was when the write was made. */
  job: Job;
}

export const writeTo = (job: Job): Write => ({ key: crypto.randomUUID(), job });

const send = ({ key, job }: Write, method: string, json?: object) =>
  request(`/jobs/${job.id}`, { method, json, headers: { "idempotency-key": key } });

// A patch may be applied to a list that already holds its write, so each is safe to repeat.

export const adding = (job: Job) => (rows: Job[]) =>
  rows.some((row) => row.id === job.id) ? rows : [job, ...rows];
export const changing = (job: Job, changes: Partial<Job>) => (rows: Job[]) =>
  rows.map((row) => (row.id === job.id ? { ...row, ...changes } : row));
export const removing = (job: Job) => (rows: Job[]) => rows.filter((row) => row.id !== job.id);

export const addJob = mutation("addJob", (write: Write) => send(write, "PUT", write.job), {
  optimistic: (update, { job }) => update(jobs, adding(job)),
  invalidates: ["jobs"],
});

export const editJob = mutation(
  "editJob",
  (write: Write, changes: Changes) => send(write, "PATCH", changes),
  {
    optimistic: (update, { job }, changes) => update(jobs, changing(job, changes)),
    invalidates: ["jobs"],
  },
);

export const deleteJob = mutation("deleteJob", (write: Write) => send(write, "DELETE"), {
  optimistic: (update, { job }) => update(jobs, removing(job)),
  invalidates: ["jobs"],
});

export const addPhoto = mutation(
  "addPhoto",
  ({ key, job }: Write, file: File) =>
    request(`/jobs/${job.id}/photo`, {
      method: "PUT",
      body: file,
      headers: { "idempotency-key": key },
      timeout: 300_000,
    }),
  {
    // The server names a photo after its write's key.
    optimistic: (update, { key, job }) => update(jobs, changing(job, { photo: key })),
    invalidates: ["jobs"],
  },
);

export const MUTATIONS = [addJob, editJob, deleteJob, addPhoto];
