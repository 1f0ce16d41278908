import { isFailure, isPending, useAtomRefresh, useAtomValue } from "effect-micro-hooks";
import type { Review } from "../api.js";
import { lastProduct, productRequest } from "../atoms.js";
import { Problem } from "./problem.js";
import { ProductHeading } from "./product-heading.js";
import { RatingSummary } from "./rating-summary.js";
import { ReviewForm } from "./review-form.js";
import { ReviewList } from "./review-list.js";
import { Viewers } from "./viewers.js";

interface Props {
  productId: string;
  onPosted?: (review: Review) => void;
}

export const Reviews = ({ productId, onPosted }: Props) => {
  const request = useAtomValue(productRequest(productId));
  const retry = useAtomRefresh(productRequest(productId));
  const product = useAtomValue(lastProduct(productId));

  return (
    <div className="reviews">
      {isFailure(request) && <Problem message={request.error.message} onRetry={retry} />}
      {isPending(request) && !product && (
        <p className="loading" role="status">
          Loading reviews…
        </p>
      )}
      {product && (
        <div className="layout" key={productId}>
          <ProductHeading product={product}>
            <Viewers productId={productId} />
          </ProductHeading>
          <RatingSummary productId={productId} />
          <ReviewList productId={productId} />
          <ReviewForm productId={productId} onPosted={onPosted} />
        </div>
      )}
    </div>
  );
};
