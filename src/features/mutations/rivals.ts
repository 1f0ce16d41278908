// How a mutation's new call treats its earlier ones: it waits for them, stops them or gives way.
import type { Call } from "../../core/call.js";
import type { Concurrency } from "../../core/calls.js";
import type { CreateCall } from "../../core/queue.js";
import type { MutationDefinition } from "./definition.js";

/** Each call's mutation, and its scope if it has one. */
const madeIn = /* @__PURE__ */ new WeakMap<
  Call,
  readonly [MutationDefinition, string | undefined]
>();

/** Notes where the calls that `create` makes belong, so that a later call can find its rivals. */
export const belongingTo =
  (definition: MutationDefinition, scope: string | undefined, create: CreateCall): CreateCall =>
  (onEnd) => {
    const call = create(onEnd);
    madeIn.set(call, [definition, scope]);
    return call;
  };

/** Those of `calls` that a new call of this mutation, in this scope, may stop or give way to. */
export const rivalsAmong = (
  calls: Call[],
  definition: MutationDefinition,
  scope: string | undefined,
): Set<Call> =>
  new Set(
    calls.filter((call) => {
      const [itsDefinition, itsScope] = madeIn.get(call) ?? [];
      return itsDefinition === definition && itsScope === scope;
    }),
  );

/**
 * Calls in a scope take turns. So does a retry: under `drop` it would be lost, and under `latest` it
 * would stop a newer write.
 */
export const concurrencyFor = (
  { options: { concurrency = "parallel" } }: MutationDefinition,
  scope: string | undefined,
  isRetry: boolean,
): Concurrency =>
  (concurrency === "parallel" ? scope !== undefined : isRetry) ? "queue" : concurrency;
