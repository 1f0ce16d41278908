import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { type AsyncState, type FetchError, fetchJson, isFailure } from "effect-micro-hooks";

export const USERS = ["Home", "Office"] as const;
export type User = (typeof USERS)[number];

export interface Account {
  readonly name: User;
  readonly reviewCount: number;
}

export interface Product {
  readonly id: string;
  readonly name: string;
  readonly tagline: string;
  readonly rating: number;
  readonly reviewCount: number;
  /** Differs from one user to the next. */
  readonly delivery: string;
}

export interface Review {
  readonly id: string;
  readonly rating: number;
  readonly title: string;
  readonly body: string;
  /** Only the user who wrote it is told. */
  readonly author?: User;
}

class Session extends Context.Tag("shop/Session")<
  Session,
  { origin: string; headers: Record<string, string> }
>() {}

declare module "effect-micro-hooks" {
  interface Register {
    services: Session;
    tags: "reviews";
  }
}

/**
 * Each request says which user the page is showing. Another tab may have changed the cookie since,
 * and the API then answers 401, so nothing is read or written as the wrong user.
 *
 * A browser passes only `user`. It adds the cookie itself, and next.config.mjs sends /api on.
 */
export const servicesFor = (user: User, origin = "", headers?: { cookie: string }) =>
  Context.make(Session, { origin, headers: { ...headers, "x-user": user } });

/** A GET, or with `json` a POST. The API is ours, so its reply is trusted as `A`. */
export const request = <A>(path: readonly string[], json?: object) =>
  Micro.flatMap(Micro.service(Session), ({ origin, headers }) => {
    const url = `${origin}/api/${path.map(encodeURIComponent).join("/")}`;
    return fetchJson(url, { json, headers, timeout: 15_000 }) as Micro.Micro<A, FetchError>;
  });

export const hasStatus = (error: FetchError, status: number) =>
  error._tag === "StatusError" && error.status === status;

export const isNotFound = (state: AsyncState<unknown, FetchError>) =>
  isFailure(state) && hasStatus(state.error, 404);

/** What the API said of a request that it refused, if it was reached. */
export const refusalOf = (
  error: FetchError,
): { message?: string; fields?: Record<string, string> } =>
  Object(error._tag === "StatusError" ? error.body : undefined);

export const explain = (error: FetchError) =>
  refusalOf(error).message ?? "No answer came from the server.";
