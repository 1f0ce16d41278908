import { fetchJson, query } from "effect-micro-hooks";

export const fetchReviews = () =>
  fetchJson(`${process.env.API_ORIGIN}/api/products/kettle/reviews`, {
    cache: "no-store",
    headers: { "x-user": "Home" },
    retry: 2,
  });

export const reviews = query("uncached reviews", fetchReviews);
