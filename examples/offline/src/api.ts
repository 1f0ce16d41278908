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

type Options = FetchJsonOptions & { headers?: Record<string, string> };

/** Without the timeout, a request that hangs on a weak signal would hold up every later write. */
const optionsFor = (id: string | null, options: Options = {}): FetchJsonOptions => ({
  timeout: 15_000,
  ...options,
  headers: { ...options.headers, "x-account": id ?? "" },
});

/** Sends a request for the present account. */
export const request = (path: string, options: Options) =>
  Micro.flatMap(Micro.service(Account), ({ id }) =>
    fetchJson(`/api${path}`, optionsFor(id, options)),
  );

/** Gets JSON for the present account, and checks it. */
export const load = <A>(path: string, schema: v.GenericSchema<unknown, A>) =>
  Micro.flatMap(Micro.service(Account), ({ id }) =>
    fetchJson(`/api${path}`, { ...optionsFor(id), schema }),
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
