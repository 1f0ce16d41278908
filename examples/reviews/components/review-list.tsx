import {
  isFailure,
  isPending,
  latestValue,
  useAtomRefresh,
  useInfiniteAtom,
} from "effect-micro-hooks";
import type { Children } from "#ui";
import type { reviewsQuery } from "../queries.js";
import { LikeButton } from "./like-button.js";
import { Problem } from "./problem.js";
import { Stars } from "./stars.js";

interface Props {
  productId: string;
  list: ReturnType<typeof reviewsQuery>;
  /** The list is the last search's, and a new one is loading. */
  isPrevious: boolean;
  /** Goes above the rows. */
  children: Children;
}

export const ReviewList = ({ productId, list, isPrevious, children }: Props) => {
  const { state, hasMore, more, loadMore } = useInfiniteAtom(list);
  const retry = useAtomRefresh(list);
  const pages = latestValue(state);
  const reviews = pages?.flatMap((page) => page.reviews);

  return (
    <section className="list" aria-label="Reviews" aria-busy={isPrevious || isPending(state)}>
      {children}
      {isPending(state) && !pages && (
        <p className="loading" role="status">
          Loading reviews…
        </p>
      )}
      {isFailure(state) && !pages && <Problem message={state.error.message} onRetry={retry} />}
      {reviews?.length === 0 && <p className="empty">No review mentions that.</p>}
      {reviews?.map((review) => (
        <article className="review" key={review.id}>
          <header>
            <Stars rating={review.rating} />
            <small>{review.sample ? "Sample review" : "New"}</small>
          </header>
          <h3>{review.title}</h3>
          <p className="text">{review.body}</p>
          <LikeButton productId={productId} review={review} />
        </article>
      ))}
      {isFailure(more) && <Problem message={more.error.message} />}
      {/* The button stays after the last page, because removing it would drop the focus. */}
      {pages && !isPrevious && (hasMore || pages.length > 1) && (
        <button
          type="button"
          className="more"
          aria-disabled={!hasMore || isPending(more)}
          onClick={loadMore}
        >
          {isPending(more) ? "Loading…" : hasMore ? "Show more reviews" : "No more reviews"}
        </button>
      )}
    </section>
  );
};
