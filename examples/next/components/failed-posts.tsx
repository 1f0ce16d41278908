"use client";

import { isFailure, useAtom, useMutationCalls } from "effect-micro-hooks";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { refusalOf } from "@/lib/api";
import { postReview, wasPostStopped } from "@/lib/post-review";

/** Tells of a post that has failed while its form, which would say so itself, is not on show. */
export function FailedPosts() {
  const pathname = usePathname();
  return useMutationCalls(postReview).map(({ args: [productId, draft], state, discard }) => {
    const href = `/products/${productId}`;
    if (!isFailure(state) || href === pathname) return null;
    // With no word from the API, it may be only the reply that was lost.
    const outcome = refusalOf(state.error).message ? "was not posted" : "may or may not be posted";
    return (
      <p key={draft.writeId} className="problem" role="alert">
        Your review “{draft.title}” {outcome}.<Link href={href}>Back to the review</Link>
        <button type="button" onClick={() => discard()}>
          Dismiss
        </button>
      </p>
    );
  });
}

/** The next user sees this, so it says nothing of the review itself. */
export function StoppedPost() {
  const [wasStopped, setStopped] = useAtom(wasPostStopped);
  if (!wasStopped) return null;
  return (
    <p className="problem" role="alert">
      The account changed while a review was on its way, so it may not be posted. Its draft is kept
      in the account that wrote it.
      <button type="button" onClick={() => setStopped(false)}>
        Dismiss
      </button>
    </p>
  );
}
