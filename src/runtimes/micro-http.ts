import * as Micro from "effect/Micro";
import { requestJson } from "../http/request.js";
import type { FetchError, FetchInput, FetchJsonOptions, StandardSchema } from "../http/types.js";

/** A program that fetches JSON and checks it with `schema`. Interrupting it aborts the request. */
export function fetchJson<A>(
  input: FetchInput,
  options: FetchJsonOptions<A> & { readonly schema: StandardSchema<A> },
): Micro.Micro<A, FetchError>;
/** A program that fetches JSON. Pass a `schema` to check the reply and to type the result. */
export function fetchJson(
  input: FetchInput,
  options?: FetchJsonOptions,
): Micro.Micro<unknown, FetchError>;
export function fetchJson(
  input: FetchInput,
  options?: FetchJsonOptions,
): Micro.Micro<unknown, FetchError> {
  return Micro.async((resume, interruption) => {
    requestJson(interruption, input, options).then(
      (result) => {
        if (result._tag === "success") resume(Micro.succeed(result.value));
        else resume(result._tag === "failure" ? Micro.fail(result.error) : Micro.interrupt);
      },
      // `Micro.runPromise` rejects with the cause, so Next.js must find its own signal there.
      (thrown) =>
        resume(Micro.failCause(Object.assign(Micro.causeDie(thrown), { digest: thrown?.digest }))),
    );
  });
}
