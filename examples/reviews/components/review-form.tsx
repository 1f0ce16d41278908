import {
  handleSubmit,
  isFailure,
  isPending,
  isSuccess,
  match,
  useAtom,
  useAtomMutation,
  useMutationCalls,
} from "effect-micro-hooks";
import { useId, useLayoutEffect, useState } from "#ui";
import { type Draft, isWriteIdTaken, type Review, randomId } from "../api.js";
import { isEmpty, savedDraft, typedInto, withoutPosted, withTyped } from "../draft.js";
import { postReview } from "../mutations.js";
import { Problem } from "./problem.js";
import { RATINGS } from "./stars.js";

interface Props {
  productId: string;
  onPosted: ((review: Review) => void) | undefined;
}

export const ReviewForm = ({ productId, onPosted }: Props) => {
  const id = useId();
  const [draft, setDraft] = useAtom(savedDraft(productId));

  // On a server-rendered page, people may have typed before this script arrived. The first render
  // reads the form and gives each field its own text, because Preact sets a textarea's value as it
  // hydrates it, and any other value would move the caret.
  const [typed] = useState(() => typedInto(globalThis.document?.getElementById(id)));
  // Until then the button is disabled, or the browser would submit the form and leave the page.
  const [isHydrated, setHydrated] = useState(false);
  useLayoutEffect(() => {
    if (Object.keys(typed).length) setDraft((saved) => withTyped(saved, typed));
    setHydrated(true);
  }, [typed, setDraft]);

  const [state, post] = useAtomMutation(postReview);
  const earlierCalls = useMutationCalls(postReview).filter(({ args }) => args[0] === productId);
  const isPosting = earlierCalls.some((call) => isPending(call.state));
  // A second click may come once the post has landed and emptied the form.
  const isDone = isSuccess(state) && isEmpty(draft);

  const submit = async () => {
    if (isPosting || isDone) return;
    // This attempt takes the place of any that failed, and has the same `writeId`.
    for (const call of earlierCalls) call.discard();
    const { writeId = randomId(), ...fields } = draft;
    setDraft({ ...fields, writeId });
    const result = await post(productId, fields, writeId);
    if (isSuccess(result)) {
      setDraft((current) => withoutPosted(current, fields));
      onPosted?.(result.value);
    } else if (isFailure(result) && isWriteIdTaken(result.error)) {
      setDraft((current) => ({ ...current, writeId: undefined }));
    }
  };

  const errors = isFailure(state) && state.error._tag === "InvalidReview" ? state.error.fields : {};
  const field = (name: keyof Draft) => ({
    name,
    "aria-invalid": name in errors,
    "aria-describedby": id + name,
  });
  const text = (name: "title" | "body") => ({
    ...field(name),
    value: (!isHydrated && typed[name]) || draft[name],
    onInput: (event: { currentTarget: { value: string } }) =>
      setDraft({ ...draft, [name]: event.currentTarget.value }),
  });
  const errorOf = (name: keyof Draft) => (
    <p className="error" id={id + name}>
      {errors[name]}
    </p>
  );

  return (
    <form
      id={id}
      className="form"
      autoComplete="off"
      aria-label="Write a review"
      onSubmit={handleSubmit(submit)}
    >
      <h3>Write a review</h3>
      <fieldset>
        <legend>Rating</legend>
        {RATINGS.map((stars) => (
          <input
            key={stars}
            type="radio"
            value={stars}
            checked={draft.rating === stars}
            onChange={() => setDraft({ ...draft, rating: stars })}
            aria-label={`${stars} of 5`}
            {...field("rating")}
          />
        ))}
      </fieldset>
      {errorOf("rating")}
      <label>
        Title
        <input placeholder="Sum it up" {...text("title")} />
      </label>
      {errorOf("title")}
      <label>
        Review
        <textarea rows={3} placeholder="What stood out?" {...text("body")} />
      </label>
      {errorOf("body")}
      <button type="submit" disabled={!isHydrated} aria-disabled={isPosting || isDone}>
        {isPosting ? "Posting…" : "Post review"}
      </button>
      {match(state, {
        idle: () => null,
        pending: () => null,
        success: () => (
          <p className="thanks" role="status">
            Thank you. Your review is posted.
          </p>
        ),
        // Leave out a tag, and this does not compile.
        failure: {
          InvalidReview: () => <Problem message="Check the marked fields." />,
          Refused: (error) => <Problem message={`Not posted. ${error.message}`} />,
          NoAnswer: () => (
            <Problem message="No answer came, so your review may or may not be posted. Post it again: it will not appear twice." />
          ),
        },
      })}
    </form>
  );
};
