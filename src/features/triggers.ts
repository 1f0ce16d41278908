import type { Entry } from "../cache/cache.js";
import type { QueryEntry } from "../cache/query-entry.js";
import type { Timer } from "../cache/time.js";
import { later } from "../core/later.js";
import type { Reason, Run } from "../core/run.js";
import type { EffectAtom, Wrappable } from "../types/atoms.js";
import { withExtension } from "./with-extension.js";

type Stop = () => void;

/** Starts calling `onEvent`, and gives the way to stop. */
type Trigger = (onEvent: () => void) => Stop;

/** A copy of an atom or a query that, while it is in use, calls `onEvent` on a trigger. */
const whileInUse = <Wrapped>(
  atom: Wrapped,
  trigger: Trigger,
  onEvent: (entry: QueryEntry) => void,
): Wrapped => {
  const listening = new WeakMap<Entry, Stop>();
  return withExtension(atom, "refresh", {
    hear: (event, entry) => {
      if (event === "release") {
        listening.get(entry)?.();
        listening.delete(entry);
      } else if (event === "join" && entry.cache.isLongLived && !listening.has(entry)) {
        listening.set(
          entry,
          trigger(() => onEvent(entry as QueryEntry)),
        );
      }
    },
  });
};

const loadIfStale = (entry: QueryEntry, reason: Reason): void => {
  if (!entry.isRunning && entry.isStale) entry.load(reason);
};

/** A worker has no `document`, and React Native's `window` has no events. */
const listen = (target: Partial<EventTarget> | undefined, type: string, on: () => void): Stop => {
  target?.addEventListener?.(type, on);
  return () => target?.removeEventListener?.(type, on);
};

const isHidden = (): boolean => !!globalThis.document?.hidden;

const onShow: Trigger = (onEvent) =>
  listen(globalThis.document, "visibilitychange", () => isHidden() || onEvent());

const both =
  (first: Stop, second: Stop): Stop =>
  () => {
    first();
    second();
  };

/** Wraps a query or an effect atom, which then refreshes if it is stale when the user returns to the page. */
export const refreshOnFocus = <A, E, Wrapped extends Wrappable<A, E> = EffectAtom<A, E>>(
  atom: Wrapped & Wrappable<A, E>,
): Wrapped =>
  whileInUse(
    atom,
    (onEvent) => both(listen(globalThis.window, "focus", onEvent), onShow(onEvent)),
    (entry) => loadIfStale(entry, "focus"),
  );

/** Wraps a query or an effect atom, which then refreshes if it is stale when the network comes back. */
export const refreshOnReconnect = <A, E, Wrapped extends Wrappable<A, E> = EffectAtom<A, E>>(
  atom: Wrapped & Wrappable<A, E>,
): Wrapped => {
  /** The runs that began before the network came back, and so may fail for want of it. */
  const begunOffline = new WeakSet<Run>();
  const listening = whileInUse(
    atom,
    (onEvent) => listen(globalThis.window ?? globalThis, "online", onEvent),
    (entry) => {
      if (entry.isRunning) begunOffline.add(entry.run as Run);
      loadIfStale(entry, "reconnect");
    },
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
 * With `whileHidden: false` it rests while the page is hidden, and catches up when that shows.
 */
export const refreshOnInterval = <A, E, Wrapped extends Wrappable<A, E> = EffectAtom<A, E>>(
  atom: Wrapped & Wrappable<A, E>,
  ms: number,
  { whileHidden = true }: { readonly whileHidden?: boolean | undefined } = {},
): Wrapped => {
  if (!(ms > 0 && ms < 2 ** 31)) {
    throw new RangeError(
      `refreshOnInterval: pass milliseconds above 0 and below 2 ** 31, not ${ms}.`,
    );
  }
  const everyMs: Trigger = (onEvent) => {
    let timer: Timer | undefined;
    let dueAt: number;
    const wait = (): void => {
      clearTimeout(timer);
      timer = setTimeout(tick, ms);
      dueAt = Date.now() + ms;
    };
    const tick = (): void => {
      if (!whileHidden && isHidden()) return void (dueAt = 0);
      wait();
      onEvent();
    };
    wait();
    // The clock decides, as a phone stops the timers of a hidden page.
    return both(
      () => clearTimeout(timer),
      onShow(() => !whileHidden && Date.now() >= dueAt && tick()),
    );
  };
  return whileInUse(atom, everyMs, (entry) => entry.isRunning || entry.load("interval"));
};
