"use client";

import {
  handleSubmit,
  isFailure,
  isIdle,
  isPending,
  isSuccess,
  useAtom,
  useAtomMutation,
  useAtomSet,
  useMutationCalls,
} from "effect-micro-hooks";
import { type ChangeEvent, useId, useLayoutEffect, useRef, useState } from "react";
import { hasStatus, refusalOf } from "@/lib/api";
import {
  postReview,
  savedDraft,
  wasPostStopped,
  withoutPosted,
  withTyped,
} from "@/lib/post-review";
import { Problem } from "./problem";

const UNSURE = "Your review may or may not be posted. Post it again: it will not appear twice.";

export function ReviewForm({ productId }: { productId: string }) {
  const id = useId();
  const [draft, setDraft] = useAtom(savedDraft(productId));

  // People may have typed before the scripts arrived. Until they have, the button is disabled, or
  // the browser would submit the form itself and leave the page.
  const form = useRef<HTMLFormElement>(null);
  const [isHydrated, setHydrated] = useState(false);
  useLayoutEffect(() => {
    if (isHydrated) return;
    const typed = new FormData(form.current ?? undefined);
    if ([...typed.values()].some(Boolean)) setDraft((saved) => withTyped(saved, typed));
    setHydrated(true);
  }, [isHydrated, setDraft]);

  const [state, post] = useAtomMutation(postReview);
  const setStopped = useAtomSet(wasPostStopped);
  // The store's list also has a call that was made before the visitor left this page and came back.
  const call = useMutationCalls(postReview).find(({ args }) => args[0] === productId);
  const isPosting = call !== undefined && isPending(call.state);
  const error = call && isFailure(call.state) ? call.state.error : undefined;

  const submit = async () => {
    if (isPosting) return;
    // This attempt takes the place of the one that failed, and has the same `writeId`.
    call?.discard();
    const sent = { ...draft, writeId: draft.writeId ?? crypto.randomUUID() };
    setDraft(sent);
    const result = await post(productId, sent);
    if (isIdle(result)) setStopped(true);
    if (isSuccess(result)) setDraft((current) => withoutPosted(current, sent));
    // An earlier attempt was saved after all, with other text. So this text needs a new id.
    if (isFailure(result) && hasStatus(result.error, 409))
      setDraft(({ writeId: _taken, ...fields }) => fields);
  };

  const { message, fields = {} } = error ? refusalOf(error) : {};
  const field = (name: string) => ({
    name,
    "aria-invalid": name in fields,
    "aria-describedby": id + name,
  });
  const text = (name: "title" | "body") => ({
    ...field(name),
    value: draft[name],
    onChange: (event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      setDraft({ ...draft, [name]: event.target.value }),
  });
  const errorOf = (name: string) => (
    <p className="error" id={id + name}>
      {fields[name]}
    </p>
  );

  return (
    // Without `autoComplete="off"`, Back would refill the fields, even for the next user.
    <form
      className="form"
      autoComplete="off"
      aria-label="Write a review"
      ref={form}
      onSubmit={handleSubmit(submit)}
    >
      <h2>Write a review</h2>
      <fieldset>
        <legend>Rating</legend>
        {[1, 2, 3, 4, 5].map((stars) => (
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
      <button type="submit" disabled={!isHydrated} aria-disabled={isPosting}>
        {isPosting ? "Posting…" : "Post review"}
      </button>
      {error && <Problem error={error} lead={message ? "Not posted." : UNSURE} />}
      {isSuccess(state) && !call && (
        <p className="thanks" role="status">
          Thank you. Your review is posted.
        </p>
      )}
    </form>
  );
}
