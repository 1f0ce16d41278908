import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { type FetchError, fetchJson } from "effect-micro-hooks";
import * as v from "valibot";

/** With no limit, one request that hangs would hold up every like that is queued behind it. */
const TIMEOUT_MS = 15_000;
const ASK_AGAIN_MS = 2000;

export const Draft = v.object({ rating: v.number(), title: v.string(), body: v.string() });
export type Draft = v.InferOutput<typeof Draft>;

const Review = v.object({
  ...Draft.entries,
  id: v.string(),
  likes: v.number(),
  /** Whether one of the likes is this visitor's. */
  isLiked: v.boolean(),
  sample: v.boolean(),
});
export type Review = v.InferOutput<typeof Review>;

const Page = v.object({ reviews: v.array(Review), next: v.nullable(v.string()) });
export type Page = v.InferOutput<typeof Page>;

/** All that a like can change. */
const Liked = v.object({ review: Review, mostLiked: Review });

const Product = v.object({
  id: v.string(),
  name: v.string(),
  tagline: v.string(),
  ratings: v.array(v.number()),
  mostLiked: Review,
  viewersUrl: v.string(),
});
export type Product = v.InferOutput<typeof Product>;

const Fields = v.record(v.string(), v.string());
const Refusal = v.object({ message: v.string(), fields: v.optional(Fields) });

class Refused extends Micro.TaggedError("Refused")<
  v.InferOutput<typeof Refusal> & { status: number }
> {}
class InvalidReview extends Micro.TaggedError("InvalidReview")<{
  fields: Record<string, string>;
}> {}
/** After a write, this does not mean that nothing was saved: only the reply may have been lost. */
class NoAnswer extends Micro.TaggedError("NoAnswer")<{ message: string }> {}

/** Puts a failure in the server's own words, where it has any. */
const explain = (error: FetchError) =>
  error._tag === "StatusError" && v.is(Refusal, error.body)
    ? new Refused({ ...error.body, status: error.status })
    : new NoAnswer({ message: "No usable answer came from the server." });

/** `crypto.randomUUID` would do, but a widget may be on a plain HTTP page, which lacks it. */
export const randomId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** An earlier attempt was saved after all, with other text. So this text needs a new id. */
export const isWriteIdTaken = (error: Refused | InvalidReview | NoAnswer) =>
  error._tag === "Refused" && error.status === 409;

const mayPass = (error: Refused | NoAnswer) => error._tag === "NoAnswer" || error.status >= 500;

const makeApi = (origin: string, visitor: string | undefined) => {
  const headers = visitor ? { "x-visitor": visitor } : {};
  const url = (...path: string[]) => `${origin}/api/${path.map(encodeURIComponent).join("/")}`;
  const request = <A>(address: string, schema: v.GenericSchema<A>, json?: object) =>
    Micro.mapError(fetchJson(address, { schema, json, headers, timeout: TIMEOUT_MS }), explain);

  return {
    product: (productId: string) => request(url(productId), Product),
    reviews: (productId: string, q: string, after: string | null) => {
      const params = new URLSearchParams(after ? { q, after } : { q });
      return request(`${url(productId, "reviews")}?${params}`, Page);
    },
    post: (productId: string, draft: Draft, writeId: string) =>
      request(url(productId, "reviews"), Review, { ...draft, writeId }).pipe(
        Micro.mapError((error) =>
          error._tag === "Refused" && error.fields
            ? new InvalidReview({ fields: error.fields })
            : error,
        ),
      ),

    /** It fails only once the server has said that the change was not saved. */
    like: (productId: string, reviewId: string, isLiked: boolean) => {
      const address = url(productId, "reviews", reviewId, "likes");
      // With no reply, the change may have been saved or not. So ask, until the server can say.
      const findOut = (lost: NoAnswer) =>
        request(address, Liked).pipe(
          Micro.retry({ while: mayPass, schedule: Micro.scheduleSpaced(ASK_AGAIN_MS) }),
          Micro.filterOrFail(
            ({ review }) => review.isLiked === isLiked,
            () => lost,
          ),
        );
      return Micro.catchTag(request(address, Liked, { isLiked }), "NoAnswer", findOut);
    },

    /** Reports the number of viewers, or `null` while it is unknown, until the scope closes. */
    watchViewers: (viewersUrl: string, onCount: (count: number | null) => void) =>
      Micro.acquireRelease(
        Micro.sync(() => {
          const events = new EventSource(viewersUrl);
          events.onmessage = ({ data }) => onCount(Number(data));
          // An EventSource reconnects by itself, so a lost connection is not a failure.
          events.onerror = () => onCount(null);
          return events;
        }),
        (events) => Micro.sync(() => events.close()),
      ),
  };
};

/** What the components need from a server. They get it from the provider. */
export class Api extends Context.Tag("reviews/Api")<Api, ReturnType<typeof makeApi>>() {}

// From here on, a program that needs any other service does not compile.
declare module "effect-micro-hooks" {
  interface Register {
    services: Api;
  }
}

/** The `Api` of the server at `origin`, as `visitor` sees it, for the provider's `services`. */
export const httpApi = (origin: string, visitor: string | undefined) =>
  Context.make(Api, makeApi(origin, visitor));

/** Makes a program from one call to the provider's `Api`. */
export const withApi = <A, E, R>(call: (api: Api["Type"]) => Micro.Micro<A, E, R>) =>
  Micro.flatMap(Micro.service(Api), call);
