import {
  type AsyncState,
  isFailure,
  latestValue,
  useAtomStore,
  useAtomValue,
  useIsLoading,
} from "effect-micro-hooks";
import { useState } from "#ui";
import type { Review } from "../api.js";
import { productQuery, reviewsQuery, reviewsTag } from "../queries.js";
import { FailedLikes } from "./failed-likes.js";
import { LikeButton } from "./like-button.js";
import { Problem } from "./problem.js";
import { ProductHeading } from "./product-heading.js";
import { RatingSummary } from "./rating-summary.js";
import { ReviewForm } from "./review-form.js";
import { ReviewList } from "./review-list.js";
import { SearchBox } from "./search-box.js";
import { Viewers } from "./viewers.js";

interface Props {
  productId: string;
  onPosted?: (review: Review) => void;
}

/** The error of a load that failed while an earlier value is still on show. */
const errorOfReload = <A, E>(state: AsyncState<A, E>) =>
  isFailure(state) && state.previous ? state.error : undefined;

export const Reviews = ({ productId, onPosted }: Props) => {
  const [text, setText] = useState("");
  const search = text.trim();
  const productState = useAtomValue(productQuery(productId));
  // Read here too, so that the list loads beside the product and not after it.
  const listState = useAtomValue(reviewsQuery(productId, search));
  const isLoading = useIsLoading(reviewsTag(productId));
  const store = useAtomStore();
  const retry = () => store.invalidate(reviewsTag(productId));

  const product = latestValue(productState);
  if (!product) {
    return (
      <div className="reviews">
        {isFailure(productState) ? (
          <Problem message={productState.error.message} onRetry={retry} />
        ) : (
          <p className="loading" role="status">
            Loading reviews…
          </p>
        )}
      </div>
    );
  }

  const reloadError = errorOfReload(productState) ?? errorOfReload(listState);
  const showPosted = (review: Review) => {
    // A search could hide the new review.
    setText("");
    onPosted?.(review);
  };

  return (
    <div className="reviews">
      <div className="layout">
        <ProductHeading product={product}>
          <Viewers url={product.viewersUrl} />
        </ProductHeading>
        <RatingSummary ratings={product.ratings} />
        <section className="favourite" aria-label="Most liked">
          <small>Most liked</small>
          <q>{product.mostLiked.title}</q>
          <LikeButton productId={productId} review={product.mostLiked} />
        </section>
        <ReviewList productId={productId} search={search}>
          <SearchBox text={text} onText={setText} isLoading={isLoading} />
        </ReviewList>
        <ReviewForm productId={productId} onPosted={showPosted} />
      </div>
      {/* These stick to the bottom of the window, so they show wherever the visitor has scrolled. */}
      <div className="notices">
        {reloadError && (
          <Problem message={`This may be out of date. ${reloadError.message}`} onRetry={retry} />
        )}
        <FailedLikes />
      </div>
    </div>
  );
};
