"use client";

import { isFailure, useMutationCalls } from "effect-micro-hooks";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { postReview } from "@/lib/post-review";

/** Tells of a post that has failed while its form, which would say so itself, is not on show. */
export function FailedPosts() {
  const pathname = usePathname();
  return useMutationCalls(postReview).map(({ args: [productId, draft], state, discard }) => {
    const href = `/products/${productId}`;
    if (!isFailure(state) || href === pathname) return null;
    return (
      <p key={draft.writeId} className="problem notice" role="alert">
        Posting your review “{draft.title}” failed.
        <Link href={href}>Back to the review</Link>
        <button type="button" onClick={() => discard()}>
          Dismiss
        </button>
      </p>
    );
  });
}
