/** The message has the method and the URL's path, and never its query string. */
interface RequestError extends Error {
  /** In upper case. */
  readonly method: string;
  /** As it was given, with its query string. */
  readonly url: string;
}

/** The request was not sent, or its reply was cut short. `cause` is what `fetch` threw. */
export interface NetworkError extends RequestError {
  readonly _tag: "NetworkError";
}

/** The whole reply did not arrive in time. */
export interface TimeoutError extends RequestError {
  readonly _tag: "TimeoutError";
}

/** The reply's status is not from 200 to 299. */
export interface StatusError extends RequestError {
  readonly _tag: "StatusError";
  readonly status: number;
  readonly headers: Headers;
  /** Parsed if it is JSON, `undefined` if it is empty, and otherwise the text. */
  readonly body: unknown;
}

export interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

/** The reply is not JSON, or does not suit the schema. */
export interface DecodeError extends RequestError {
  readonly _tag: "DecodeError";
  readonly issues: readonly Issue[];
}

/** Each way in which `fetchJson` can fail. */
export type FetchError = NetworkError | TimeoutError | StatusError | DecodeError;

type Validated<A> =
  { readonly value: A; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

/** The part of a Standard Schema that is used here. */
export interface StandardSchema<A> {
  readonly "~standard": {
    readonly validate: (value: unknown) => Validated<A> | Promise<Validated<A>>;
  };
}

/** What `fetchJson` takes: the options of `fetch`, and four more. */
export interface FetchJsonOptions<A = unknown> extends RequestInit {
  /** A Standard Schema, such as valibot's or zod's. It checks the reply and types the result. */
  readonly schema?: StandardSchema<A> | undefined;
  /** The request's body, sent as JSON. The method is then POST by default. */
  readonly json?: unknown;
  /** The milliseconds allowed for each attempt, with its reply and `schema`. By default there is no limit. */
  readonly timeout?: number | null | undefined;
  /**
   * How many more times to try after a `NetworkError`, a `TimeoutError`, or status 408, 429, 502,
   * 503 or 504. The waits grow, and honour `Retry-After`. The default is 0. A stream or a generator
   * as `body` is sent only once.
   *
   * A failed request may still have reached the server, so retry only what is safe to repeat.
   */
  readonly retry?: number | undefined;
}

export type FetchInput = string | URL | Request;
