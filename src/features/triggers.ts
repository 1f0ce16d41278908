import type { Entry } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import { later } from "../core/later.js";
import type { Reason, Run } from "../core/run.js";
import type { AsyncState } from "../core/state.js";
import type { EffectAtom, Wrappable } from "../types/atoms.js";
import { listen, onShow, type Stop } from "./page-events.js";
import { checkInterval, type Pace, Poller } from "./poller.js";
import { withExtension } from "./with-extension.js";

/** A copy of an atom or a query that calls `start` for each entry in use, and stops that after. */
const whileInUse = <Wrapped>(atom: Wrapped, start: (entry: QueryEntry) => Stop): Wrapped => {
  const started = new WeakMap<Entry, Stop>();
  return withExtension(atom, "refresh", {
    hear: (event, entry) => {
      if (event === "release") {
        started.get(entry)?.();
        started.delete(entry);
      } else if (event === "join" && entry.cache.isLongLived && !started.has(entry)) {
        started.set(entry, start(entry as QueryEntry));
      }
    },
  });
};

const loadIfStale = (entry: QueryEntry, reason: Reason): void => {
  if (!entry.isRunning && entry.isStale) entry.load(reason);
};

/** Wraps a query or an effect atom, which then refreshes if it is stale when the user returns to the page. */
export const refreshOnFocus = <A, E, Wrapped extends Wrappable<A, E> = EffectAtom<A, E>>(
  atom: Wrapped & Wrappable<A, E>,
): Wrapped =>
  whileInUse(atom, (entry) => {
    const refresh = (): void => loadIfStale(entry, "focus");
    const stopFocus = listen(globalThis.window, "focus", refresh);
    const stopShow = onShow(refresh);
    return () => {
      stopFocus();
      stopShow();
    };
  });

/** Wraps a query or an effect atom, which then refreshes if it is stale when the network comes back. */
export const refreshOnReconnect = <A, E, Wrapped extends Wrappable<A, E> = EffectAtom<A, E>>(
  atom: Wrapped & Wrappable<A, E>,
): Wrapped => {
  /** The runs that began before the network came back, and so may fail for want of it. */
  const begunOffline = new WeakSet<Run>();
  const listening = whileInUse(atom, (entry) =>
    listen(globalThis.window ?? globalThis, "online", () => {
      if (entry.isRunning) begunOffline.add(entry.run as Run);
      loadIfStale(entry, "reconnect");
    }),
  );
  return withExtension(listening, "refresh", {
    hear: (event, given) => {
      const entry = given as QueryEntry;
      const { run } = entry;
      if (event !== "settle" || !begunOffline.delete(run as Run) || entry.state._tag !== "failure")
        return;
      // Wait a microtask, so that a reader sees the failure first, or it is reported.
      later(() => entry.run === run && entry.isActive && entry.load("reconnect"));
    },
  });
};

/**
 * Wraps a query or an effect atom, which then refreshes every `ms` while in use, unless it is still running.
 * `ms` may be a function of the state, which gives `false` to stop polling until the state changes.
 * With `whileHidden: false` it rests while the page is hidden, and catches up when that shows.
 */
export const refreshOnInterval = <A, E, Wrapped extends Wrappable<A, E> = EffectAtom<A, E>>(
  atom: Wrapped & Wrappable<A, E>,
  ms: number | ((state: AsyncState<NoInfer<A>, NoInfer<E>>) => number | false),
  { whileHidden = true }: { readonly whileHidden?: boolean | undefined } = {},
): Wrapped => {
  if (typeof ms !== "function") checkInterval(ms);
  const pollers = new WeakMap<Entry, Poller>();
  const polling = whileInUse(atom, (entry) => {
    const poller = new Poller(
      entry,
      typeof ms === "function" ? (ms as Pace) : () => ms,
      whileHidden,
    );
    pollers.set(entry, poller);
    return () => {
      pollers.delete(entry);
      poller.stop();
    };
  });
  return withExtension(polling, "refresh", {
    hear: (event, entry) => {
      // The entry publishes its state after this event.
      if (event === "show") later(() => pollers.get(entry)?.askPace());
    },
  });
};
