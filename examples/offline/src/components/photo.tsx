import { useMutationCalls } from "effect-micro-hooks/compat";
import { useEffect, useState } from "preact/hooks";
import { addPhoto } from "../jobs";

/** Until a photo has been sent, it shows from the `File` in its stored call. */
export const Photo = ({ id, title }: { id: string; title: string }) => {
  const file = useMutationCalls(addPhoto).find(({ args }) => args[0].key === id)?.args[1];
  const [source, setSource] = useState<string>();
  const [broken, setBroken] = useState<string>();

  useEffect(() => {
    if (!file) return setSource(`/api/photos/${id}`);
    const url = URL.createObjectURL(file);
    setSource(url);
    return () => URL.revokeObjectURL(url);
  }, [file, id]);

  return source && source !== broken ? (
    <img class="photo" src={source} alt={title} onError={() => setBroken(source)} />
  ) : (
    <span class="photo">{source && "The photo cannot be shown now"}</span>
  );
};
