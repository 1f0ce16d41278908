const TRANSIENT_TAGS: readonly unknown[] = ["NetworkError", "TimeoutError"];
const TRANSIENT_STATUSES: readonly unknown[] = [408, 429, 502, 503, 504];

type Fields = { readonly _tag?: unknown; readonly status?: unknown } | null | undefined;

/** Whether a request that failed with `error` may succeed if it is sent again, unchanged. */
export const isTransient = (error: unknown): boolean =>
  TRANSIENT_TAGS.includes((error as Fields)?._tag) ||
  TRANSIENT_STATUSES.includes((error as Fields)?.status);
