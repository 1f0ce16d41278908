import { inDevelopment } from "../core/development.js";
import { type AsyncState, failure, idle, success } from "../core/state.js";
import { initFor, unread } from "./init.js";
import { delayAfter, isTransient } from "./transient.js";
import type { FetchError, FetchInput, FetchJsonOptions, Issue } from "./types.js";

type Result = AsyncState<unknown, FetchError>;

type Fail = <Tag extends FetchError["_tag"]>(
  _tag: Tag,
  reason: string,
  fields?: Omit<Extract<FetchError, { _tag: Tag }>, "_tag" | "name" | "message" | "method" | "url">,
) => Result;

/** `setTimeout` fires at once for a delay that is this long. */
const ENDLESS = 2 ** 31;

/** As in "rows.0.id: Expected a string". */
const describe = ({ message, path }: Issue): string =>
  path?.length
    ? `${path.map((step) => String(typeof step === "object" ? step.key : step)).join(".")}: ${message}`
    : message;

const decode = async (
  { ok, status, headers }: Response,
  text: string,
  schema: FetchJsonOptions["schema"],
  fail: Fail,
): Promise<Result> => {
  let body: unknown;
  let issues: readonly Issue[] | undefined;
  try {
    // Trimming also drops a byte order mark.
    if (text.trim()) body = JSON.parse(text.trim());
  } catch {
    body = text;
    issues = [{ message: "The reply is not JSON." }];
  }
  if (!ok) return fail("StatusError", `HTTP ${status}`, { status, headers, body });
  const result = issues
    ? { issues }
    : ((await schema?.["~standard"].validate(body)) ?? { value: body });
  return result.issues
    ? fail("DecodeError", result.issues.slice(0, 1).map(describe).join(), { issues: result.issues })
    : success(result.value);
};

/**
 * Sends a request, and again as `retry` allows. It gives `idle` if it is aborted, and rejects only
 * for a fault of the caller's, such as a malformed URL or a schema that throws.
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

  /** Gives `work` a signal that aborts after `limit` milliseconds, or when the request is stopped. */
  const within = async <A>(
    limit: number,
    work: (signal: AbortSignal) => Promise<A>,
  ): Promise<A> => {
    // Not `AbortSignal.any`, which Safari lacks before 17.4 and React Native altogether.
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = limit < ENDLESS ? setTimeout(abort, limit) : undefined;
    interruption.addEventListener("abort", abort);
    callers?.addEventListener("abort", abort);
    if (isStopped()) abort();
    try {
      return await work(controller.signal);
    } finally {
      clearTimeout(timer);
      interruption.removeEventListener("abort", abort);
      callers?.removeEventListener("abort", abort);
    }
  };

  const attempt = async (signal: AbortSignal): Promise<Result> => {
    const init = initFor(input, options, signal);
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

    // `fetch` rejects alike for bad arguments and for a bad network, but `Request` throws only for
    // the first. `fetch` is called anyway, as a test's stand-in may take a relative URL in Node.
    let isMalformed: boolean | undefined;
    try {
      new Request(unread(input), init);
    } catch {
      isMalformed = true;
    }
    try {
      const response = await fetch(unread(input), init);
      // Not awaited, so that what a schema throws is not taken for a network error.
      return decode(response, await response.text(), schema, fail);
    } catch (cause) {
      if (isStopped() && callers?.reason?.name !== "TimeoutError") return idle();
      if (signal.aborted) return fail("TimeoutError", "Timeout");
      if (isMalformed) throw cause;
      return fail("NetworkError", "No reply", { cause });
    }
  };

  for (let retries = 0; ; retries++) {
    const result = await within(timeout ?? ENDLESS, attempt);
    if (
      result._tag !== "failure" ||
      !(retries < retry) ||
      !isTransient(result.error) ||
      isStopped()
    )
      return result;
    // If the request is stopped during the wait, the next attempt sends nothing and says why.
    await within(
      delayAfter(result.error, retries),
      (signal) => new Promise((resume) => signal.addEventListener("abort", resume)),
    );
  }
};
