import { isFailure, isPending, useAtomMutation, useMutationCalls } from "effect-micro-hooks";
import type { Review } from "../api.js";
import { likeReview } from "../mutations.js";

/** A failed like shows in `UnsavedLikes`, because a search may have removed this button by then. */
export const LikeButton = ({ productId, review }: { productId: string; review: Review }) => {
  const [, like] = useAtomMutation(likeReview);
  const calls = useMutationCalls(likeReview).filter(({ args }) => args[1].id === review.id);

  const toggle = async () => {
    // The last press counts, so "Try again" must not bring an earlier one back.
    for (const call of calls) if (isFailure(call.state)) call.discard();
    await like(productId, review, !review.isLiked);
    // Those that were ahead in the queue have ended by now, and may have failed too.
    for (const call of calls) call.discard();
  };

  return (
    <button
      type="button"
      className="like"
      aria-label={`Like, ${review.likes} so far`}
      aria-pressed={review.isLiked}
      aria-busy={calls.some(({ state }) => isPending(state))}
      onClick={toggle}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M12 20S3 15 3 9a4.6 4.6 0 0 1 9-1.5A4.6 4.6 0 0 1 21 9c0 6-9 11-9 11z" />
      </svg>
      {review.likes}
    </button>
  );
};
