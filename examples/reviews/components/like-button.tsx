import { isPending, useAtomMutation, useMutationCalls } from "effect-micro-hooks";
import { newWriteId, type Review } from "../api.js";
import { likeReview } from "../mutations.js";

/** A failed like shows in `FailedLikes`, because a search may have removed this button by then. */
export const LikeButton = ({ productId, review }: { productId: string; review: Review }) => {
  const [, like] = useAtomMutation(likeReview);
  const isSaving = useMutationCalls(likeReview).some(
    ({ args: [, liked], state }) => liked.id === review.id && isPending(state),
  );

  return (
    <button
      type="button"
      className="like"
      aria-label={`Like, ${review.likes} so far`}
      aria-busy={isSaving}
      onClick={() => like(productId, review, newWriteId())}
    >
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M12 20S3 15 3 9a4.6 4.6 0 0 1 9-1.5A4.6 4.6 0 0 1 21 9c0 6-9 11-9 11z" />
      </svg>
      {review.likes}
    </button>
  );
};
