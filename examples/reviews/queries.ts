// What the page reads. Each provider has a cache of its own, so each widget does too.
import * as Micro from "effect/Micro";
import { infiniteQuery, query } from "effect-micro-hooks";
import { withApi } from "./api.js";

const DEBOUNCE_MS = 250;

export const reviewsTag = (productId: string) => `reviews of ${productId}`;

const cached = { tags: (productId: string) => [reviewsTag(productId)], staleTime: 30_000 };

export const productQuery = query(
  "product",
  (productId: string) => withApi((api) => api.product(productId)),
  cached,
);

export const reviewsQuery = infiniteQuery(
  "reviews",
  (after: string | null, productId: string, search: string) => {
    const page = withApi((api) => api.reviews(productId, search, after));
    // The next keystroke leaves this search with no reader, which interrupts it. So the delay is a
    // debounce, and a request that has already gone out is aborted.
    return search && !after ? Micro.delay(page, DEBOUNCE_MS) : page;
  },
  { first: null, next: (page) => page.next, ...cached },
);
