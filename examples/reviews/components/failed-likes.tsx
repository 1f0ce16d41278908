import { isFailure, useMutationCalls } from "effect-micro-hooks";
import { likeReview } from "../mutations.js";
import { Problem } from "./problem.js";

/** One notice for all the likes that have failed, whether or not their rows are still on show. */
export const FailedLikes = () => {
  const failed = useMutationCalls(likeReview).filter(({ state }) => isFailure(state));
  const [first] = failed;
  if (!first) return null;

  const [, review] = first.args;
  const subject = failed.length > 1 ? `${failed.length} likes` : `Your like of “${review.title}”`;
  return (
    <Problem
      message={`${subject} could not be saved.`}
      onRetry={() => {
        for (const call of failed) call.retry();
      }}
      onDismiss={() => {
        for (const call of failed) call.discard();
      }}
    />
  );
};
