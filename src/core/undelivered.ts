// Hooks, atoms and Suspense use these marks to keep one rule: an error is shown, or else reported
// once.
import type { Report } from "./runtime.js";

/** The failures and defects that nobody has been told of, each with where it would be reported. */
const undelivered = /* @__PURE__ */ new WeakMap<object, Report>();

export const markUndelivered = (outcome: { readonly error: unknown }, report: Report): void =>
  void undelivered.set(outcome, report);

/** It takes any value, so that a caller need not know whether that holds an error. */
export const markDelivered = (value: unknown): boolean => undelivered.delete(value as object);

/** Reports an error that will never be shown, unless it has been delivered. Says if it did. */
export const reportUndelivered = (value: unknown): boolean => {
  const report = undelivered.get(value as object);
  markDelivered(value);
  report?.((value as { error: unknown }).error);
  return !!report;
};
