// The API: the reviews server's catalog, with a list of its products and two accounts.
import { createCatalog } from "../reviews/server/catalog.mjs";
import { PRODUCTS } from "../reviews/server/sample-data.mjs";
import { HttpError, readJson } from "../support/http.mjs";

const DELIVERY = new Map([
  ["Home", "Delivered to Home in 2 days"],
  ["Office", "Delivered to Office tomorrow"],
]);

/** Stands in for a session lookup, as in lib/session.ts. */
const cookieUser = (cookie = "") => {
  const [, name] = /(?:^|; )user=([^;]*)/.exec(cookie) ?? [];
  return DELIVERY.has(name) ? name : "Home";
};

/** The cookie says who is asking. The header only says who the page believes that to be. */
const userOf = ({ headers }) => {
  const user = cookieUser(headers.cookie);
  if (headers["x-user"] === user) return user;
  throw new HttpError(401, "This browser is now signed in to another account.");
};

/** Routes with data of their own. `slow` wraps the reviews, which stream, and `quick` the rest. */
export const shopRoutes = ({ quick, slow }) => {
  const catalog = createCatalog();
  const reviewsOf = (id) => catalog.product(id).reviews;
  const authors = new Map([
    [reviewsOf("kettle")[0].id, "Home"],
    [reviewsOf("kettle")[1].id, "Office"],
    [reviewsOf("lamp")[0].id, "Office"],
  ]);

  const summary = (id, user) => {
    const { name, tagline, reviews } = catalog.product(id);
    const mean = reviews.reduce((sum, { rating }) => sum + rating, 0) / reviews.length;
    const rating = Number(mean.toFixed(1));
    return { id, name, tagline, rating, reviewCount: reviews.length, delivery: DELIVERY.get(user) };
  };
  const asUser = (route) => (call) => route(userOf(call.request), call);

  return {
    "GET /api/account": quick(
      asUser((name) => ({
        name,
        reviewCount: [...authors.values()].filter((author) => author === name).length,
      })),
    ),
    "GET /api/products": quick(
      asUser((user) => Object.keys(PRODUCTS).map((id) => summary(id, user))),
    ),
    "HEAD /api/products/:id": ({ params }) => catalog.product(params.id).id,
    "GET /api/products/:id": quick(asUser((user, { params }) => summary(params.id, user))),
    "GET /api/products/:id/reviews": slow(
      asUser((user, { params }) =>
        reviewsOf(params.id).map((review) =>
          authors.get(review.id) === user ? { ...review, author: user } : review,
        ),
      ),
    ),
    "POST /api/products/:id/reviews": quick(
      asUser(async (user, { params, request }) => {
        const review = catalog.post(params.id, await readJson(request), user);
        authors.set(review.id, user);
        return review;
      }),
    ),
  };
};
