import { useAtomMutation } from "effect-micro-hooks/compat";
import { editJob, type Job, writeTo } from "../jobs";
import { Photo } from "./photo";

interface Props {
  job: Job;
  isUnsent: boolean;
  onEdit: () => void;
}

export const JobRow = ({ job, isUnsent, onEdit }: Props) => {
  const [, edit] = useAtomMutation(editJob);
  return (
    <li class={job.done ? "row done" : "row"}>
      <input
        type="checkbox"
        aria-label={`Done: ${job.title}`}
        checked={job.done}
        onChange={(event) => edit(writeTo(job), { done: event.currentTarget.checked })}
      />
      <div class="text">
        <h3>{job.title}</h3>
        {job.notes && <p>{job.notes}</p>}
        {job.photo && <Photo key={job.photo} id={job.photo} title={job.title} />}
        {isUnsent && <span class="unsent">Not sent yet</span>}
      </div>
      <button type="button" aria-label={`Edit ${job.title}`} onClick={onEdit}>
        Edit
      </button>
    </li>
  );
};
