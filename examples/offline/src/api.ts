import * as Context from "effect/Context";
import * as Micro from "effect/Micro";
import { type FetchJsonOptions, fetchJson } from "effect-micro-hooks/compat";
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

// A stored call's error may be a copy from another tab, so these go by its fields.
const Unreachable = v.object({ _tag: v.picklist(["NetworkError", "TimeoutError"]) });
const Refusal = v.object({ status: v.number(), body: v.object({ message: v.string() }) });

export const needsSignIn = (error: unknown) => v.is(Refusal, error) && error.status === 401;

/** Puts a failure in the server's own words, where it has any. */
export const explain = (error: unknown): string => {
  if (v.is(Unreachable, error)) return "The server cannot be reached.";
  return v.is(Refusal, error) ? error.body.message : "Something went wrong.";
};
