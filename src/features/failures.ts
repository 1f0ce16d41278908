// The failures of one user's queries and mutations, as `useOnFailure` hears them.
import type { Cache, Entry } from "../cache/cache.js";
import { perCache } from "../cache/per-cache.js";
import type { Member } from "../cache/query.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { later } from "../core/later.js";
import type { Outcome } from "../core/runtime.js";
import type { FailureSource } from "../types/reads.js";
import { type CallList, callsIn } from "./mutations/call-list.js";
import type { TwoWayEntry } from "./pages/two-way-entry.js";

/**
 * A place in the chain of failures. A link leads only to later ones, so a failure is forgotten once
 * every listener has passed it.
 */
export interface Link {
  next?: readonly [error: unknown, source: FailureSource, after: Link];
}

export class Failures {
  /** Where the next failure will go. */
  end: Link = {};
  readonly listeners = new Set<() => void>();

  constructor(calls: CallList) {
    calls.beforeRow = (of, call) => {
      // A call that is first listed as a failure has come from storage, and failed on an earlier page.
      if (call?.state._tag !== "failure" || calls.rows.get(call.id)?.call.state._tag !== "pending")
        return;
      this.add(call.state.error, "mutation", typeof of === "string" ? of : of.name);
    };
  }

  add(error: unknown, kind: FailureSource["kind"], name: string): void {
    const link = this.end;
    link.next = [error, { kind, name }, (this.end = {})];
    // A listener may change the store, so it must not run in the middle of this change.
    later(() => this.listeners.forEach((listener) => void listener()));
  }
}

/** The list of calls lasts as long as its user, so new services lose no failure. */
const byCalls = /* @__PURE__ */ new WeakMap<CallList, Failures>();

/** The states of a list's further pages. Any other entry has none. */
const pageStatesOf = (entry: Entry): (Outcome | undefined)[] => {
  const list = entry as Partial<Pick<TwoWayEntry, "stateAt" | "more">>;
  return list.stateAt ? [list.stateAt("more"), list.stateAt("earlier")] : [list.more];
};

export const failuresIn = /* @__PURE__ */ perCache((cache: Cache) => {
  const { callList } = callsIn(cache);
  const failures = byCalls.get(callList) ?? new Failures(callList);
  byCalls.set(callList, failures);
  /** A page's failure stays in place while its list shows other changes. */
  const known = new WeakSet([...cache.kept].flatMap(pageStatesOf).filter((state) => !!state));
  /** Components that must look for a new cache when this one ends. */
  const endListeners = new Set<() => void>();
  return {
    failures,
    endListeners,
    onEnd: () => endListeners.forEach((listener) => void later(listener)),
    hear: (event, entry) => {
      const { queryName } = entry.atom as Partial<Member>;
      if (!queryName || (event !== "settle" && event !== "show")) return;
      for (const state of event === "show" ? pageStatesOf(entry) : [(entry as QueryEntry).state]) {
        if (state?._tag !== "failure" || known.has(state)) continue;
        known.add(state);
        failures.add(state.error, "query", queryName);
      }
    },
  };
});
