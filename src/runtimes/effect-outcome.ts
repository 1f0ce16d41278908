import { defect, type Outcome } from "../core/runtime.js";
import { failure, success } from "../core/state.js";

/** A cause of either major: a flat list of reasons on Effect 4, a binary tree on Effect 3. */
interface Cause {
  readonly _tag?: string;
  readonly reasons?: readonly Cause[];
  readonly left?: Cause;
  readonly right?: Cause;
  readonly error?: unknown;
  readonly defect?: unknown;
}

export type AnyExit =
  | { readonly _tag: "Success"; readonly value: unknown }
  | { readonly _tag: "Failure"; readonly cause: Cause };

// Under a span, Effect 3 wraps an error in a proxy that gives the original for this key. It is what
// `Cause.originalError` reads, but Effect 4 has no such name to import.
const original = (error: unknown): unknown =>
  (error as Record<symbol, unknown> | undefined)?.[Symbol.for("effect/OriginalAnnotation")] ??
  error;

/** The value, or each failure and defect in order. A plain interruption has none. */
export const outcomesOf = (exit: AnyExit): Outcome[] => {
  if (exit._tag === "Success") return [success(exit.value)];
  const outcomes: Outcome[] = [];
  const unvisited = [...(exit.cause.reasons ?? [exit.cause])].reverse();
  for (let cause = unvisited.pop(); cause; cause = unvisited.pop()) {
    if (cause._tag === "Fail") outcomes.push(failure(original(cause.error)));
    else if (cause._tag === "Die") outcomes.push(defect(original(cause.defect)));
    else if (cause.left) unvisited.push(cause.right as Cause, cause.left);
  }
  return outcomes;
};
