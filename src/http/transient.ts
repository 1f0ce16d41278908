/** Tags and statuses. */
const TRANSIENT: readonly unknown[] = ["NetworkError", "TimeoutError", 408, 429, 502, 503, 504];

type Fields =
  | { readonly _tag?: unknown; readonly status?: unknown; readonly headers?: Partial<Headers> }
  | null
  | undefined;

/** Whether a request that failed with `error` may succeed if it is sent again, unchanged. */
export const isTransient = (error: unknown): boolean =>
  TRANSIENT.includes((error as Fields)?._tag) || TRANSIENT.includes((error as Fields)?.status);

/**
 * The milliseconds to wait after a failure: what `Retry-After` asks, and then a random time that
 * doubles with each retry, so that clients who failed together do not return together.
 */
export const delayAfter = (error: unknown, retries: number): number => {
  const header = (name: string): string => (error as Fields)?.headers?.get?.(name) ?? "";
  // A date in the asctime form ends with its year and is in UTC, but would be read as local time.
  const timeIn = (name: string): number => Date.parse(header(name).replace(/ \d{4}$/, "$& GMT"));
  // The header holds seconds, or a date. A date is by the server's clock, where we can read that.
  const asked =
    +header("retry-after") * 1000 || timeIn("retry-after") - (timeIn("date") || Date.now());
  return Math.max(asked || 0, 0) + 250 * 2 ** Math.min(retries, 6) * (1 + Math.random());
};
