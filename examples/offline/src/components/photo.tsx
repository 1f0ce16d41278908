import { useLoadedAt, useMutationCalls } from "effect-micro-hooks/compat";
import { useEffect, useState } from "preact/hooks";
import { addPhoto, jobs } from "../jobs";

/** Until a photo has been sent, it shows from the `File` in its stored call. */
export const Photo = ({ id, title }: { id: string; title: string }) => {
  const file = useMutationCalls(addPhoto).find(({ args }) => args[0].key === id)?.args[1];
  const [source, setSource] = useState<string>();
  // A load of the list shows that the server can be reached, so a broken photo is then tried again.
  const attempt = `${source} ${useLoadedAt(jobs())}`;
  const [failedAttempt, setFailedAttempt] = useState<string>();

  useEffect(() => {
    if (!file) return setSource(`/api/photos/${id}`);
    const url = URL.createObjectURL(file);
    setSource(url);
    return () => URL.revokeObjectURL(url);
  }, [file, id]);

  return source && attempt !== failedAttempt ? (
    <img class="photo" src={source} alt={title} onError={() => setFailedAttempt(attempt)} />
  ) : (
    <span class="photo">{source && "The photo cannot be shown now"}</span>
  );
};
