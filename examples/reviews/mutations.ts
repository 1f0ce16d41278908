// What the page writes. The calls belong to the store, so they outlast the component that made them.
import { mutation } from "effect-micro-hooks";
import { type Draft, type Page, type Review, withApi } from "./api.js";
import { productQuery, reviewsQuery, reviewsTag } from "./queries.js";

export const postReview = mutation(
  "post review",
  (productId: string, draft: Draft, writeId: string) =>
    withApi((api) => api.post(productId, draft, writeId)),
  { invalidates: (productId) => [reviewsTag(productId)] },
);

const editRows = (edit: (row: Review) => Review) => (pages: Page[]) =>
  pages.map((page) => ({ ...page, reviews: page.reviews.map(edit) }));

/** Gives the visitor's like, or takes it back. It costs one request, as nothing is loaded again. */
export const likeReview = mutation(
  "like",
  (productId: string, review: Review, isLiked: boolean) =>
    withApi((api) => api.like(productId, review.id, isLiked)),
  {
    // The count changes at once, in every search. If the request fails, the change is taken back.
    optimistic: (update, productId, { id }, isLiked) => {
      const edit = (row: Review) =>
        row.id === id && row.isLiked !== isLiked
          ? { ...row, isLiked, likes: row.likes + (isLiked ? 1 : -1) }
          : row;
      update(productQuery(productId), (old) => ({ ...old, mostLiked: edit(old.mostLiked) }));
      update(reviewsQuery, editRows(edit));
    },
    // The server's count has other people's likes too.
    confirmed: (update, { review, mostLiked }, productId) => {
      update(productQuery(productId), (old) => ({ ...old, mostLiked }));
      update(
        reviewsQuery,
        editRows((row) => (row.id === review.id ? review : row)),
      );
    },
    // Both edits leave a row that has the change as it is. So they are safe on a search that loads
    // meanwhile, whether or not the server had saved the like by then.
    repeatable: true,
    // One at a time, so that the last press wins, and a burst leaves the other connections free.
    concurrency: "queue",
  },
);
