import { isFailure, isPending, useMutationCalls } from "effect-micro-hooks";
import { useEffect } from "#ui";
import { likeReview } from "../mutations.js";
import { Problem } from "./problem.js";

/** Has the browser ask before it leaves the page. */
const useLeaveWarning = (isOn: boolean) =>
  useEffect(() => {
    if (!isOn) return;
    const warn = (event: Event) => event.preventDefault();
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [isOn]);

/** Looks after the likes that have yet to be saved, whether or not their rows are still on show. */
export const UnsavedLikes = () => {
  const calls = useMutationCalls(likeReview);
  // The queue is only in memory, so a reload would drop it.
  useLeaveWarning(calls.some(({ state }) => isPending(state)));

  const failed = calls.filter(({ state }) => isFailure(state));
  const [first] = failed;
  if (!first) return null;

  const [, { title }, isLiked] = first.args;
  return (
    <Problem
      message={
        failed.length > 1
          ? `${failed.length} changes to your likes could not be saved.`
          : `Your like of “${title}” could not be ${isLiked ? "saved" : "taken back"}.`
      }
      onRetry={() => {
        for (const call of failed) call.retry();
      }}
      onDismiss={() => {
        for (const call of failed) call.discard();
      }}
    />
  );
};
