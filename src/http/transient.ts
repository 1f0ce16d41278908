const TRANSIENT_TAGS: readonly unknown[] = ["NetworkError", "TimeoutError"];
const TRANSIENT_STATUSES: readonly unknown[] = [408, 429, 502, 503, 504];

type Fields =
  | { readonly _tag?: unknown; readonly status?: unknown; readonly headers?: Partial<Headers> }
  | null
  | undefined;

/** Whether a request that failed with `error` may succeed if it is sent again, unchanged. */
export const isTransient = (error: unknown): boolean =>
  TRANSIENT_TAGS.includes((error as Fields)?._tag) ||
  TRANSIENT_STATUSES.includes((error as Fields)?.status);

/**
 * The milliseconds to wait after a failure: what `Retry-After` asks, and then a random time that
 * doubles with each retry, so that clients who failed together do not return together.
 */
export const delayAfter = (error: unknown, retries: number): number => {
  const headers = (error as Fields)?.headers;
  const after = headers?.get?.("retry-after") as string;
  // The header holds seconds, or a date. A date is by the server's clock, where we can read that.
  const asked =
    +after * 1000 ||
    Date.parse(after) - (Date.parse(headers?.get?.("date") as string) || Date.now());
  return Math.max(asked || 0, 0) + 250 * 2 ** Math.min(retries, 6) * (1 + Math.random());
};
