import { useAtomMutation } from "effect-micro-hooks/compat";
import { useState } from "preact/hooks";
import { addJob, newJob, writeTo } from "../jobs";

export const NewJob = () => {
  const [title, setTitle] = useState("");
  const [, add] = useAtomMutation(addJob);

  const submit = (event: Event) => {
    event.preventDefault();
    if (!title.trim()) return;
    add(writeTo(newJob({ title: title.trim() })));
    // The form does not wait for the call, which may take hours.
    setTitle("");
  };

  return (
    <form class="new-job" onSubmit={submit}>
      <input
        aria-label="New job"
        placeholder="What needs doing?"
        required
        maxLength={200}
        autoComplete="off"
        value={title}
        onInput={(event) => setTitle(event.currentTarget.value)}
      />
      <button type="submit" class="primary">
        Add
      </button>
    </form>
  );
};
