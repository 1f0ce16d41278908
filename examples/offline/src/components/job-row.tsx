import { useAtomMutation } from "effect-micro-hooks/compat";
import { useRef, useState } from "preact/hooks";
import { editJob, type Job, writeTo } from "../jobs";
import { JobEditor } from "./job-editor";
import { Photo } from "./photo";

export const JobRow = ({ job, isUnsent }: { job: Job; isUnsent: boolean }) => {
  const [isEditing, setEditing] = useState(false);
  const [, edit] = useAtomMutation(editJob);
  const editButton = useRef<HTMLButtonElement>(null);

  const close = () => {
    setEditing(false);
    editButton.current?.focus();
  };

  return (
    <li class={job.done ? "done" : undefined}>
      <div class="row">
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
        <button
          ref={editButton}
          type="button"
          aria-label={`Edit ${job.title}`}
          aria-expanded={isEditing}
          onClick={() => setEditing(!isEditing)}
        >
          Edit
        </button>
      </div>
      {isEditing && <JobEditor job={job} onClose={close} />}
    </li>
  );
};
