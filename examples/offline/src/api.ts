import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { type FetchError, type FetchJsonOptions, fetchJson } from "effect-micro-hooks/compat";
import * as v from "valibot";

/** Whom the page takes itself to be signed in as. The provider supplies it. */
export class Account extends Context.Tag("jobs/Account")<Account, { id: string | null }>() {}

declare module "effect-micro-hooks/compat" {
  interface Register {
    services: Account;
  }
}

/**
 * Sends a request for the present account. Without the timeout, a request that hangs on a weak
 * signal would hold up every later write.
 */
export const request = <A = unknown>(
  path: string,
  { headers, ...options }: FetchJsonOptions<A> & { headers?: Record<string, string> },
) =>
  Micro.flatMap(Micro.service(Account), ({ id }) =>
    fetchJson(`/api${path}`, {
      timeout: 15_000,
      headers: { ...headers, "x-account": id ?? "" },
      ...options,
    }),
  );

const Refusal = v.object({ message: v.string() });

/** Puts a failure in the server's own words, where it has any. */
export const explain = (error: FetchError): string => {
  if (error._tag === "NetworkError" || error._tag === "TimeoutError") {
    return "The server cannot be reached.";
  }
  return error._tag === "StatusError" && v.is(Refusal, error.body)
    ? error.body.message
    : "Something went wrong.";
};
