import { useMutationCalls } from "effect-micro-hooks/compat";
import { addJob, addPhoto, type Changes, deleteJob, editJob } from "./jobs";

const describeEdit = ({ done, title, notes }: Changes): string => {
  if (done !== undefined) return done ? "Mark as done" : "Open again";
  const parts = [title !== undefined && "title", notes !== undefined && `notes to “${notes}”`];
  return `Change the ${parts.filter(Boolean).join(" and the ")}`;
};

/** Every write that is unsent or has failed, in any tab, each with words that say what it does. */
export const useWrites = () => [
  ...useMutationCalls(addJob).map((call) => ({ ...call, action: "Add the job" })),
  ...useMutationCalls(editJob).map((call) => ({ ...call, action: describeEdit(call.args[1]) })),
  ...useMutationCalls(addPhoto).map((call) => ({ ...call, action: `Add ${call.args[1].name}` })),
  ...useMutationCalls(deleteJob).map((call) => ({ ...call, action: "Delete the job" })),
];

export type Writes = ReturnType<typeof useWrites>;
