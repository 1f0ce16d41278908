import type { EffectAtom } from "../types/atoms.js";
import { isStale, reload } from "./effect-atom.js";
import { type Definition, isBrowser, type Node } from "./graph.js";

/** Starts calling `onEvent`, and gives the way to stop. */
type Trigger = (onEvent: () => void) => () => void;

/** A copy of an effect atom that, while it is in use, runs again on a trigger if `isDue`. */
const refreshOn = <Wrapped>(
  atom: Wrapped,
  trigger: Trigger,
  isDue: (node: Node) => boolean,
): Wrapped => {
  const inner = atom as Definition;
  if (!inner?.onJoin && process.env.NODE_ENV !== "production") {
    throw new Error("effect-micro-hooks: only an effect atom can refresh. Pass effectAtom(...).");
  }
  const listening = new WeakMap<Node, () => void>();
  return {
    ...inner,
    onJoin: (node: Node) => {
      inner.onJoin?.(node);
      if (listening.has(node) || !isBrowser()) return;
      const onEvent = (): void => {
        if (node.active && !node.running && isDue(node)) reload(node);
      };
      listening.set(node, trigger(onEvent));
    },
    onRelease: (node: Node) => {
      listening.get(node)?.();
      listening.delete(node);
      inner.onRelease?.(node);
    },
  } as Wrapped;
};

const listen = (target: EventTarget, type: string, onEvent: () => void): (() => void) => {
  target.addEventListener(type, onEvent);
  return () => target.removeEventListener(type, onEvent);
};

/** Wraps an effect atom, which then refreshes if it is stale when the user returns to the page. */
export const refreshOnFocus = <A, E>(atom: EffectAtom<A, E>): EffectAtom<A, E> =>
  refreshOn(
    atom,
    (onEvent) => {
      const stopFocus = listen(window, "focus", onEvent);
      const stopVisibility = listen(
        document,
        "visibilitychange",
        () => document.hidden || onEvent(),
      );
      return () => {
        stopFocus();
        stopVisibility();
      };
    },
    isStale,
  );

/** Wraps an effect atom, which then refreshes if it is stale when the network comes back. */
export const refreshOnReconnect = <A, E>(atom: EffectAtom<A, E>): EffectAtom<A, E> =>
  refreshOn(atom, (onEvent) => listen(window, "online", onEvent), isStale);

/** Wraps an effect atom, which then refreshes every `ms` while in use, unless it is still running. */
export const refreshOnInterval = <A, E>(atom: EffectAtom<A, E>, ms: number): EffectAtom<A, E> => {
  if (!(ms > 0 && ms < 2 ** 31)) {
    throw new RangeError(
      `refreshOnInterval: pass milliseconds above 0 and below 2 ** 31, not ${ms}.`,
    );
  }
  return refreshOn(
    atom,
    (onEvent) => {
      const timer = setInterval(onEvent, ms);
      return () => clearInterval(timer);
    },
    () => true,
  );
};
