// Server components prefetch these, and client components read them. So no "use client" here.
import { query } from "effect-micro-hooks";
import { type Account, type Product, type Review, request } from "./api";

/** Without a `staleTime`, going Back would fetch each page's queries again. */
const cached = { tags: ["reviews"], staleTime: 300_000 } as const;

export const account = query("account", () => request<Account>(["account"]), cached);
export const products = query("products", () => request<Product[]>(["products"]), cached);
export const product = query("product", (id: string) => request<Product>(["products", id]), cached);
export const reviews = query(
  "reviews",
  (id: string) => request<Review[]>(["products", id, "reviews"]),
  cached,
);
