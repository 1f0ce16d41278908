import { HttpError } from "../../support/http.mjs";
import { PRODUCTS } from "./sample-data.mjs";

const MAX_REVIEWS = 200;
const MAX_QUERY_LENGTH = 100;
const MAX_VISITOR_LENGTH = 100;
const PAGE_SIZE = 6;

const trimmed = (value) => (typeof value === "string" ? value.trim() : "");

const lengthProblem = (text, min, max) => {
  if (text.length < min) return `Write at least ${min} characters.`;
  if (text.length > max) return `Write at most ${max} characters.`;
};

const validate = (draft) => {
  const review = { rating: draft.rating, title: trimmed(draft.title), body: trimmed(draft.body) };
  const fields = {
    rating: [1, 2, 3, 4, 5].includes(review.rating) ? undefined : "Choose from 1 to 5 stars.",
    title: lengthProblem(review.title, 3, 80),
    body: lengthProblem(review.body, 20, 1000),
  };
  if (Object.values(fields).some(Boolean)) {
    throw new HttpError(422, "Some fields need another look.", { fields });
  }
  return review;
};

const checkWriteId = (writeId) => {
  if (typeof writeId === "string" && writeId) return;
  throw new HttpError(
    400,
    "Send a writeId: a string that stays the same when a write is repeated.",
  );
};

/** The products and their reviews, in memory. `olderReviews` lengthens the lists, by product. */
export const createCatalog = (olderReviews = {}) => {
  let lastId = 0;
  const products = new Map(
    Object.entries(PRODUCTS).map(([id, { reviews, ...product }]) => [
      id,
      {
        id,
        ...product,
        reviews: [...reviews, ...(olderReviews[id] ?? [])].map(([rating, likes, title, body]) => ({
          id: String(++lastId),
          rating,
          likes,
          title,
          body,
          sample: true,
        })),
      },
    ]),
  );

  // A client that got no reply sends its write again, with the same `writeId`.
  const postedByWriteId = new Map();
  /** Each like that a visitor has given, by `likeKey`. */
  const likes = new Set();
  const likeKey = (review, visitor) => JSON.stringify([review.id, visitor]);
  const seenBy = (visitor, review) => ({ ...review, isLiked: likes.has(likeKey(review, visitor)) });

  const product = (id) => {
    if (products.has(id)) return products.get(id);
    throw new HttpError(
      404,
      `There is no product "${id}". Try ${[...products.keys()].join(" or ")}.`,
    );
  };

  const reviewOf = (productId, reviewId) => {
    const review = product(productId).reviews.find(({ id }) => id === reviewId);
    if (review) return review;
    throw new HttpError(404, `There is no review "${reviewId}".`);
  };

  const mostLikedOf = (productId) =>
    product(productId).reviews.reduce((best, next) => (next.likes > best.likes ? next : best));

  return {
    product,
    seenBy,

    summary(productId, visitor) {
      const { reviews, ...details } = product(productId);
      const mostLiked = seenBy(visitor, mostLikedOf(productId));
      return { ...details, ratings: reviews.map(({ rating }) => rating), mostLiked };
    },

    /** The reviews that match `q`, from the one that follows the id `after`. */
    page(productId, { q = "", after = "" }, visitor) {
      if (q.length > MAX_QUERY_LENGTH) {
        throw new HttpError(400, `Search for at most ${MAX_QUERY_LENGTH} characters.`);
      }
      const all = product(productId).reviews;
      const start = all.findIndex(({ id }) => id === after) + 1;
      if (after && !start) throw new HttpError(400, `There is no review "${after}" to go on from.`);

      const words = q.toLowerCase().split(/\s+/);
      const matches = ({ title, body }) =>
        words.every((word) => `${title} ${body}`.toLowerCase().includes(word));
      const found = all.slice(start).filter(matches);
      // A refresh loads as many pages as before, so a new review must not push a row off the last.
      const size = PAGE_SIZE + found.filter(({ sample }) => !sample).length;
      const reviews = found.slice(0, size).map((review) => seenBy(visitor, review));
      return { reviews, next: found.length > size ? reviews.at(-1).id : null };
    },

    /** A repeat adds no review. One whose text has been edited since is refused, with a 409. */
    post(productId, { writeId, ...draft }, author = "") {
      const { reviews } = product(productId);
      const fields = validate(draft);
      checkWriteId(writeId);
      const key = JSON.stringify([productId, author, writeId]);
      const earlier = postedByWriteId.get(key);
      if (earlier) {
        if (Object.keys(fields).every((name) => fields[name] === earlier[name])) return earlier;
        throw new HttpError(
          409,
          `“${earlier.title}” was posted before you edited it. Post again to add this as a second review.`,
        );
      }
      if (reviews.length >= MAX_REVIEWS) {
        throw new HttpError(
          507,
          `The example keeps ${MAX_REVIEWS} reviews. Restart it to add more.`,
        );
      }
      reviews.unshift({ ...fields, id: String(++lastId), likes: 0, sample: false });
      postedByWriteId.set(key, reviews[0]);
      return reviews[0];
    },

    /** Gives or takes back a visitor's one like. A repeat changes nothing. */
    like(productId, reviewId, { isLiked }, visitor) {
      const review = reviewOf(productId, reviewId);
      if (typeof isLiked !== "boolean") throw new HttpError(400, "Send isLiked: true or false.");
      if (!visitor || visitor.length > MAX_VISITOR_LENGTH) {
        throw new HttpError(
          400,
          `Name the visitor in an x-visitor header, in at most ${MAX_VISITOR_LENGTH} characters.`,
        );
      }
      const key = likeKey(review, visitor);
      if (isLiked === likes.has(key)) return;
      if (isLiked) likes.add(key);
      else likes.delete(key);
      review.likes += isLiked ? 1 : -1;
    },

    /** All that a like of this review can change. */
    liked: (productId, reviewId, visitor) => ({
      review: seenBy(visitor, reviewOf(productId, reviewId)),
      mostLiked: seenBy(visitor, mostLikedOf(productId)),
    }),
  };
};
