import { inDevelopment } from "../core/development.js";
import { failure, IDLE } from "../core/state.js";
import { decode, type Fail, type Result } from "./decode.js";
import { initFor, unread } from "./init.js";
import { delayAfter, isTransient } from "./transient.js";
import type { FetchError, FetchInput, FetchJsonOptions } from "./types.js";

/** `setTimeout` fires at once for a delay that is this long. */
const ENDLESS = 2 ** 31;

/** Each stream or generator that has been sent as a body, with its request's result. */
const spentBodies = /* @__PURE__ */ new WeakMap<object, Result>();

/**
 * Sends a request, and again as `retry` allows. It gives `idle` if it is aborted. It rejects for a
 * fault of the caller's, such as a malformed URL or a schema that throws, and for Next.js's signals.
 */
export const requestJson = async (
  interruption: AbortSignal,
  input: FetchInput,
  options: FetchJsonOptions | undefined,
): Promise<Result> => {
  const request = input as Partial<Request>;
  const { schema, timeout, retry = 0, signal: callers = request.signal } = options ?? {};
  inDevelopment(() => {
    if (schema && !schema["~standard"])
      throw new Error(
        "effect-micro-hooks: fetchJson's `schema` must be a Standard Schema. Wrap Effect's in Schema.standardSchemaV1, or on Effect 4 in Schema.toStandardSchemaV1.",
      );
    if (retry !== null && !(retry >= 0))
      throw new Error(
        "effect-micro-hooks: fetchJson's `retry` must be the number of further attempts, as in `retry: 3`.",
      );
    if (Number.isNaN(Number(timeout ?? 0)))
      throw new Error(
        "effect-micro-hooks: fetchJson's `timeout` must be a number of milliseconds, as in `timeout: 5000`.",
      );
  });
  const isStopped = (): boolean | undefined => interruption.aborted || callers?.aborted;

  /**
   * Waits for `work`, but gives `undefined` after `limit` milliseconds, or once the request is
   * stopped. The signal aborts then. With no work, it only waits.
   */
  const within = (
    limit: number,
    work?: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> => {
    // Not `AbortSignal.any`, which Safari lacks before 17.4 and React Native altogether.
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = limit < ENDLESS ? setTimeout(abort, limit) : undefined;
    return new Promise<Result | undefined>((resolve, reject) => {
      controller.signal.addEventListener("abort", () => resolve(undefined));
      interruption.addEventListener("abort", abort);
      callers?.addEventListener("abort", abort);
      if (isStopped()) abort();
      else work?.(controller.signal).then(resolve, reject);
    }).finally(() => {
      clearTimeout(timer);
      interruption.removeEventListener("abort", abort);
      callers?.removeEventListener("abort", abort);
    });
  };

  for (let retries = 0; ; retries++) {
    const init = initFor(input, options);
    const body = init.body as Partial<ReadableStream & AsyncIterable<unknown>>;
    const url = request.url ?? `${input}`;
    const method = (init.method ?? request.method ?? "GET").toUpperCase();
    // Messages reach logs, and a query string may hold a secret. So may the message of a `cause`.
    const fail: Fail = (_tag, reason, fields) =>
      failure(
        Object.assign(
          new Error(`${method} ${url.split(/[?#]/)[0]}: ${reason}`),
          { _tag, name: _tag, method, url },
          fields,
        ) as FetchError,
      );

    const attempt = async (signal: AbortSignal): Promise<Result> => {
      // `fetch` rejects alike for bad arguments and for a bad network, but `Request` throws only for
      // the first. `fetch` is called anyway, as a test's stand-in may take a relative URL in Node.
      let isMalformed: boolean | undefined;
      init.signal = signal;
      try {
        new Request(unread(input), init);
      } catch {
        isMalformed = true;
      }
      try {
        const response = await fetch(unread(input), init);
        // An error's status says what has happened, and whether to try again, with or without its body.
        const text = await (response.ok ? response.text() : response.text().catch(() => ""));
        // Not awaited, so that what a schema throws is not taken for a network error.
        return decode(response, text, schema, fail);
      } catch (cause) {
        // Next.js steers a render by errors that have a `digest`, as to make a route dynamic.
        if (isMalformed || (cause as { digest?: unknown })?.digest) throw cause;
        return fail("NetworkError", "No reply", { cause });
      }
    };

    // A spent generator would go out as an empty body, and a spent stream would hide the failure.
    const earlier = spentBodies.get(body);
    if (earlier?._tag === "failure") return earlier;
    if (earlier) throw new TypeError("The body has been sent");
    const result =
      (await within(timeout ?? ENDLESS, attempt)) ??
      (isStopped() && callers?.reason?.name !== "TimeoutError"
        ? IDLE
        : fail("TimeoutError", "Timeout"));
    if (body?.getReader ?? body?.[Symbol.asyncIterator]) spentBodies.set(body, result);

    if (
      result._tag !== "failure" ||
      !(retries < retry) ||
      !isTransient(result.error) ||
      isStopped() ||
      // Where the options are a Request, each attempt has taken a copy of its body.
      spentBodies.has(options?.body as object)
    )
      return result;
    // If the request is stopped during the wait, the next attempt sends nothing and says why.
    await within(delayAfter(result.error, retries));
  }
};
