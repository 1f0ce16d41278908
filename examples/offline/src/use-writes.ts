import { isCallOf, type StoredCall, useOfflineStatus } from "effect-micro-hooks/compat/offline";
import {
  adding,
  addJob,
  addPhoto,
  type Changes,
  changing,
  deleteJob,
  editJob,
  removing,
} from "./jobs";

const describeEdit = ({ done, ...texts }: Changes): string => {
  if (done !== undefined) return done ? "Mark as done" : "Open again";
  const parts = Object.entries(texts).map(([field, text]) => `the ${field} to “${text}”`);
  return `Change ${parts.join(" and ")}`;
};

/** A call's job, words that say what the call does, and its patch to a list of jobs. */
const detailsOf = (call: StoredCall) => {
  if (isCallOf(call, addJob)) {
    const [{ job }] = call.args;
    return { job, action: "Add the job", patch: adding(job) };
  }
  if (isCallOf(call, editJob)) {
    const [{ job }, changes] = call.args;
    return { job, action: describeEdit(changes), patch: changing(job, changes) };
  }
  if (isCallOf(call, addPhoto)) {
    const [{ job, key }, file] = call.args;
    return { job, action: `Add ${file.name}`, patch: changing(job, { photo: key }) };
  }
  if (isCallOf(call, deleteJob)) {
    const [{ job }] = call.args;
    return { job, action: "Delete the job", patch: removing(job) };
  }
};

/** Every write that is unsent or has failed, in any tab, oldest first. */
export const useWrites = () =>
  useOfflineStatus().calls.flatMap((call) => {
    // A tab with a later version of this app may store calls that this one does not know.
    const details = detailsOf(call);
    return details ? { ...call, ...details } : [];
  });
