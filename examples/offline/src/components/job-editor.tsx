import { useAtomMutation } from "effect-micro-hooks/compat";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import {
  addJob,
  addPhoto,
  type Changes,
  deleteJob,
  editJob,
  type Job,
  newJob,
  writeTo,
} from "../jobs";

interface Props {
  job: Job;
  /** The job has left the list since the editor opened, as when another tab has deleted it. */
  isGone: boolean;
  onClose: () => void;
}

/** It stands apart from the job's row, so that what was typed stays if the row goes. */
export const JobEditor = ({ job, isGone, onClose }: Props) => {
  const [, add] = useAtomMutation(addJob);
  const [, edit] = useAtomMutation(editJob);
  const [, upload] = useAtomMutation(addPhoto);
  const [, remove] = useAtomMutation(deleteJob);
  // Only what was typed here is sent, so a change that someone else makes to another field lasts.
  const [changes, setChanges] = useState<Changes>({});
  const [file, setFile] = useState<File>();

  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  const close = () => dialog.current?.close();

  const save = () => {
    const target = isGone ? newJob({ ...job, ...changes }) : job;
    if (isGone) add(writeTo(target));
    else if (Object.keys(changes).length) edit(writeTo(job), changes);
    if (file) upload(writeTo(target), file);
  };
  const deleteIfSure = () => {
    if (!confirm(`Delete “${job.title}”?`)) return;
    remove(writeTo(job));
    close();
  };

  return (
    <dialog ref={dialog} class="card" aria-labelledby="editor-heading" onClose={onClose}>
      <form class="editor" method="dialog" onSubmit={save}>
        <h2 id="editor-heading">Edit the job</h2>
        {isGone && (
          <p class="notice" role="alert">
            This job is no longer in the list. Save adds it as a new one.
          </p>
        )}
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
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button type="button" class="danger" disabled={isGone} onClick={deleteIfSure}>
            Delete
          </button>
        </div>
      </form>
    </dialog>
  );
};
