// What the page writes. The calls belong to the store, so they outlast the component that made them.
import { mutation } from "effect-micro-hooks";
import { type Draft, type Review, withApi } from "./api.js";
import { productQuery, reviewsQuery, reviewsTag } from "./queries.js";

export const postReview = mutation(
  "post review",
  (productId: string, draft: Draft, writeId: string) =>
    withApi((api) => api.post(productId, draft, writeId)),
  { invalidates: (productId) => [reviewsTag(productId)] },
);

export const likeReview = mutation(
  "like",
  (productId: string, review: Review, writeId: string) =>
    withApi((api) => api.like(productId, review.id, writeId)),
  {
    // The count goes up at once, in every search. If the request fails, this one like is taken back.
    optimistic: (update, productId, { id }) => {
      const liked = (row: Review) => (row.id === id ? { ...row, likes: row.likes + 1 } : row);
      update(productQuery(productId), (old) => ({ ...old, mostLiked: liked(old.mostLiked) }));
      update(reviewsQuery, (pages) =>
        pages.map((page) => ({ ...page, reviews: page.reviews.map(liked) })),
      );
    },
    invalidates: (productId) => [reviewsTag(productId)],
    // One at a time, so that a burst of likes leaves the browser's other connections free.
    concurrency: "queue",
  },
);
