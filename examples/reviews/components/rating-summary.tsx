import { useAtomValue } from "effect-micro-hooks";
import { productReviews } from "../atoms.js";
import { RATINGS, Stars } from "./stars.js";

export const RatingSummary = ({ productId }: { productId: string }) => {
  const reviews = useAtomValue(productReviews(productId));
  const total = reviews.reduce((sum, { rating }) => sum + rating, 0);
  const average = (total / (reviews.length || 1)).toFixed(1);

  return (
    <section className="summary" aria-label="Ratings">
      <p>
        <strong>{average}</strong>
        <Stars rating={Number(average)} />
        <small>{reviews.length} reviews</small>
      </p>
      <ol>
        {RATINGS.map((stars) => {
          const count = reviews.filter(({ rating }) => rating === stars).length;
          return (
            <li key={stars}>
              {stars}
              <progress value={count} max={reviews.length} aria-label={`Rated ${stars}`} />
              {count}
            </li>
          );
        }).reverse()}
      </ol>
    </section>
  );
};
