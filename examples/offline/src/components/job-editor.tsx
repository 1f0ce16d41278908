import { useAtomMutation } from "effect-micro-hooks/compat";
import { useState } from "preact/hooks";
import { addPhoto, type Changes, deleteJob, editJob, type Job, writeTo } from "../jobs";

export const JobEditor = ({ job, onClose }: { job: Job; onClose: () => void }) => {
  const [, edit] = useAtomMutation(editJob);
  const [, upload] = useAtomMutation(addPhoto);
  const [, remove] = useAtomMutation(deleteJob);
  // Only what was typed here is sent, so a change that someone else makes to another field lasts.
  const [changes, setChanges] = useState<Changes>({});
  const [file, setFile] = useState<File>();

  const save = (event: Event) => {
    event.preventDefault();
    const write = () => writeTo({ ...job, ...changes });
    if (Object.keys(changes).length) edit(write(), changes);
    if (file) upload(write(), file);
    onClose();
  };

  return (
    <form class="editor" onSubmit={save}>
      <label>
        Title
        <input
          required
          pattern=".*\S.*"
          maxLength={200}
          value={changes.title ?? job.title}
          onInput={({ currentTarget }) => setChanges({ ...changes, title: currentTarget.value })}
        />
      </label>
      <label>
        Notes
        <textarea
          rows={3}
          maxLength={5000}
          value={changes.notes ?? job.notes}
          onInput={({ currentTarget }) => setChanges({ ...changes, notes: currentTarget.value })}
        />
      </label>
      <label>
        Photo
        <input
          type="file"
          accept="image/jpeg,image/png,image/webp,image/gif,image/avif"
          onChange={({ currentTarget }) => setFile(currentTarget.files?.[0])}
        />
      </label>
      <div class="actions">
        <button type="submit" class="primary">
          Save
        </button>
        <button type="button" onClick={onClose}>
          Cancel
        </button>
        <button
          type="button"
          class="danger"
          onClick={() => confirm(`Delete “${job.title}”?`) && remove(writeTo(job))}
        >
          Delete
        </button>
      </div>
    </form>
  );
};
