import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { getJson, postJson, type RequestFailed } from "./http.js";

export interface Draft {
  readonly rating: number;
  readonly title: string;
  readonly body: string;
}

export interface Review extends Draft {
  readonly id: string;
  readonly likes: number;
  readonly sample: boolean;
}

export interface Product {
  readonly id: string;
  readonly name: string;
  readonly tagline: string;
  readonly reviews: readonly Review[];
}

export type FieldErrors = { readonly [Field in keyof Draft]?: string };

export class InvalidReview extends Micro.TaggedError("InvalidReview")<{
  readonly fields: FieldErrors;
}> {}

/** What the components need from a server. They get it from the provider. */
export class Api extends Context.Tag("reviews/Api")<
  Api,
  {
    product(productId: string): Micro.Micro<Product, RequestFailed>;
    /** Gives the ids of the reviews that match. */
    search(productId: string, query: string): Micro.Micro<readonly string[], RequestFailed>;
    post(productId: string, draft: Draft): Micro.Micro<Review, InvalidReview | RequestFailed>;
    /** Gives the new number of likes. */
    like(productId: string, reviewId: string): Micro.Micro<number, RequestFailed>;
    /** Reports the number of viewers, or `null` while it is unknown, until the scope closes. */
    watchViewers(
      productId: string,
      onCount: (count: number | null) => void,
    ): Micro.Micro<unknown, never, Micro.MicroScope>;
  }
>() {}

// From here on, a program that needs any other service does not compile.
declare module "effect-micro-hooks" {
  interface Register {
    services: Api;
  }
}

/** Makes a program from one call to the provider's `Api`. */
export const withApi = <A, E, R>(call: (api: Api["Type"]) => Micro.Micro<A, E, R>) =>
  Micro.flatMap(Micro.service(Api), call);

/** The `Api` of the server at `origin`, for the provider's `services`. */
export const httpApi = (origin: string): Context.Context<Api> => {
  const url = (...path: string[]) => `${origin}/api/${path.map(encodeURIComponent).join("/")}`;

  return Context.make(Api, {
    product: (productId) => getJson(url(productId)),

    search: (productId, q) => getJson(`${url(productId, "search")}?${new URLSearchParams({ q })}`),

    post: (productId, draft) =>
      postJson<Review>(url(productId, "reviews"), draft).pipe(
        Micro.mapError((error) =>
          error.status === 422
            ? new InvalidReview({ fields: (error.body as { fields: FieldErrors }).fields })
            : error,
        ),
      ),

    like: (productId, reviewId) => postJson(url(productId, "reviews", reviewId, "likes")),

    watchViewers: (productId, onCount) =>
      Micro.acquireRelease(
        Micro.sync(() => {
          const events = new EventSource(url(productId, "viewers"));
          events.onmessage = ({ data }) => onCount(Number(data));
          // An EventSource reconnects by itself, so a lost connection is not a failure.
          events.onerror = () => onCount(null);
          return events;
        }),
        (events) => Micro.sync(() => events.close()),
      ),
  });
};
