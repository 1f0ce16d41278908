import { isFailure, isIdle, isPending, isSuccess, useEffectResult } from "effect-micro-hooks";
import { type Product, type Review, withApi } from "../api.js";
import { Problem } from "./problem.js";
import { ProductArt } from "./product-art.js";
import { RatingSummary } from "./rating-summary.js";
import { ReviewForm } from "./review-form.js";
import { ReviewList } from "./review-list.js";
import { Viewers } from "./viewers.js";

interface Props {
  productId: string;
  onPosted?: (review: Review) => void;
}

export const Reviews = ({ productId, onPosted }: Props) => {
  const [state, refresh] = useEffectResult(
    () => withApi((api) => api.product(productId)),
    [productId],
  );

  const posted = (review: Review) => {
    refresh();
    onPosted?.(review);
  };

  const page = (product: Product) => (
    <div className="layout" key={productId}>
      <header className="product">
        <ProductArt productId={productId} />
        <div>
          <h2>{product.name}</h2>
          <p className="tagline">{product.tagline}</p>
          <Viewers productId={productId} />
        </div>
      </header>
      <RatingSummary reviews={product.reviews} />
      <ReviewList product={product} />
      <ReviewForm productId={productId} onPosted={posted} />
    </div>
  );

  // A reload that fails keeps the last product on show, and with it whatever has been typed.
  const product = isSuccess(state) ? state.value : isIdle(state) ? undefined : state.previous;

  return (
    <div className="reviews">
      {isFailure(state) && <Problem message={state.error.message} onRetry={refresh} />}
      {product?.id === productId
        ? page(product)
        : isPending(state) && (
            <p className="loading" role="status">
              Loading reviews…
            </p>
          )}
    </div>
  );
};
