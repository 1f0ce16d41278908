import {
  type AsyncState,
  isFailure,
  latestValue,
  useAtomStore,
  useAtomValue,
  useIsLoading,
  useKeepPrevious,
} from "effect-micro-hooks";
import { useState } from "#ui";
import type { Review } from "../api.js";
import { productQuery, reviewsQuery, reviewsTag } from "../queries.js";
import { LikeButton } from "./like-button.js";
import { Problem } from "./problem.js";
import { ProductHeading } from "./product-heading.js";
import { RatingSummary } from "./rating-summary.js";
import { ReviewForm } from "./review-form.js";
import { ReviewList } from "./review-list.js";
import { SearchBox } from "./search-box.js";
import { UnsavedLikes } from "./unsaved-likes.js";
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
  // While a new search loads, the last one's rows stay, and likes still reach them.
  const [list, isPrevious] = useKeepPrevious(reviewsQuery(productId, search));
  const listState = useAtomValue(list);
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
  // The list and the product load at different times, and other people may like in between.
  const rows = latestValue(listState)?.flatMap((page) => page.reviews);
  const mostLiked = rows?.find(({ id }) => id === product.mostLiked.id) ?? product.mostLiked;

  return (
    <div className="reviews">
      <div className="layout">
        <ProductHeading product={product}>
          <Viewers url={product.viewersUrl} />
        </ProductHeading>
        <RatingSummary ratings={product.ratings} />
        <section className="favourite" aria-label="Most liked">
          <small>Most liked</small>
          <q>{mostLiked.title}</q>
          <LikeButton productId={productId} review={mostLiked} />
        </section>
        <ReviewList productId={productId} list={list} isPrevious={isPrevious}>
          <SearchBox text={text} onText={setText} isLoading={isLoading} />
        </ReviewList>
        <ReviewForm productId={productId} onPosted={onPosted} />
      </div>
      {/* These stick to the bottom of the window, so they show wherever the visitor has scrolled. */}
      <div className="notices">
        {reloadError && (
          <Problem message={`This may be out of date. ${reloadError.message}`} onRetry={retry} />
        )}
        <UnsavedLikes />
      </div>
    </div>
  );
};
