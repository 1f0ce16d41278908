"use client";

import { reviews } from "@/lib/queries";
import { Loaded } from "./loaded";
import { Stars } from "./stars";

export const ReviewList = ({ productId }: { productId: string }) => (
  <Loaded query={reviews(productId)}>
    {(items) =>
      items.map(({ id, rating, title, body, author }) => (
        <article key={id} className="review">
          <p className="rating">
            <Stars rating={rating} />
            {author && <span className="personal">Yours, from {author}</span>}
          </p>
          <h2>{title}</h2>
          <p>{body}</p>
        </article>
      ))
    }
  </Loaded>
);
