import * as v from "valibot";
import { z } from "zod";
import {
  type AsyncState,
  type DecodeError,
  type FetchError,
  type FetchJsonOptions,
  fetchJson,
  match,
  type NetworkError,
  type StatusError,
  type TimeoutError,
  useEffectResult,
} from "#hooks";
import { Fx, type Program } from "#programs";
import { typeOf } from "../support/exactly.js";

const User = v.object({ name: v.string() });
const user = fetchJson("/u", { schema: User, timeout: 1, headers: { a: "b" } });
typeOf(user).is<Program<{ name: string }, FetchError>>();

// The result is the schema's output.
const length = z.string().transform(async (text) => text.length);
typeOf(fetchJson(new URL("/u"), { schema: length })).is<Program<number, FetchError>>();
typeOf(fetchJson("/u", { schema: v.optional(v.number()) })).is<
  Program<number | undefined, FetchError>
>();

typeOf(fetchJson(new Request("/u"))).is<Program<unknown, FetchError>>();
typeOf(fetchJson("/u", { json: { a: 1 }, method: "PUT" })).is<Program<unknown, FetchError>>();
declare const maybe: FetchJsonOptions<number>;
typeOf(fetchJson("/u", maybe)).is<Program<unknown, FetchError>>();

typeOf(fetchJson("/u", { retry: 3, timeout: null })).is<Program<unknown, FetchError>>();
typeOf(fetchJson("/u", new Request("/v"))).is<Program<unknown, FetchError>>();
declare const failed: FetchError;
typeOf(failed.method).is<string>();
typeOf(failed.url).is<string>();

// @ts-expect-error: a count, not a policy
fetchJson("/u", { retry: { times: 3 } });
// @ts-expect-error: only a schema types the result
fetchJson<number>("/u");
// @ts-expect-error: nor does the place where it is used
export const unchecked: Program<number, FetchError> = fetchJson("/u");
// @ts-expect-error: not a Standard Schema
fetchJson("/u", { schema: { parse: Number } });
// @ts-expect-error: not an option
fetchJson("/u", { schema: User, timeOut: 1 });

typeOf(Fx.catchTag(user, "StatusError", ({ status }) => Fx.succeed(status))).is<
  Program<{ name: string } | number, NetworkError | TimeoutError | DecodeError>
>();

export const useUser = () => {
  const [state] = useEffectResult(user, []);
  typeOf(state).is<AsyncState<{ name: string }, FetchError>>();
  return match(state, {
    pending: () => {},
    success: () => {},
    failure: {
      NetworkError: (error) => typeOf(error).is<NetworkError>(),
      TimeoutError: (error) => typeOf(error).is<TimeoutError>(),
      StatusError: (error) => typeOf(error).is<StatusError>(),
      DecodeError: (error) => typeOf(error).is<DecodeError>(),
    },
  });
};
