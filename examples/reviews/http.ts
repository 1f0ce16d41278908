import * as Micro from "effect/Micro";

export class RequestFailed extends Micro.TaggedError("RequestFailed")<{
  readonly message: string;
  /** What the server answered, if it did. */
  readonly status?: number;
  readonly body?: unknown;
}> {}

/** Interrupting the program aborts the request. The server is ours, so its JSON is trusted as `A`. */
const fetchJson = <A>(url: string, init?: RequestInit): Micro.Micro<A, RequestFailed> =>
  Micro.tryPromise({
    try: async (signal) => {
      const response = await fetch(url, { ...init, signal });
      return { ok: response.ok, status: response.status, body: await response.json() };
    },
    catch: () => new RequestFailed({ message: "The server could not be reached." }),
  }).pipe(
    Micro.flatMap(({ ok, status, body }) =>
      ok
        ? Micro.succeed(body as A)
        : Micro.fail(new RequestFailed({ message: body.message, status, body })),
    ),
  );

export const getJson = <A>(url: string) => fetchJson<A>(url);

export const postJson = <A>(url: string, body: object = {}) =>
  fetchJson<A>(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
