import { IDLE } from "../core/state.js";
import type { Store } from "../types/atoms.js";
import { type Definition, type Graph, type Node, nodeOf } from "./graph.js";
import { keepRunning, reportThrown, reportUnread } from "./holder.js";
import { invalidate, refresh, set, untilSettled } from "./operations.js";
import { subscribe } from "./subscribe.js";
import { current, isThrown, unwrap } from "./value.js";

const listen = (graph: Graph, node: Node, listener: (value: unknown) => void): (() => void) => {
  const onChange = (): void => {
    // One that subscribes while a change is being announced is called for that change too.
    if (Object.is(heard, node.value)) return;
    heard = node.value;
    // Neither a broken atom nor a broken listener may keep the other listeners from hearing.
    try {
      if (isThrown(node.value)) reportThrown(node);
      else listener(node.value);
    } catch (error) {
      graph.env.report(error);
    }
  };
  const unsubscribe = subscribe(node, onChange);
  let heard = node.value;
  reportThrown(node);
  return unsubscribe;
};

/** As a holder, it has a failure reported unless a reader shows it: nobody may be awaiting this. */
const prefetch = async (node: Node): Promise<unknown> => {
  const outcome = await untilSettled(node, keepRunning);
  reportUnread(node);
  return isThrown(outcome) ? IDLE : outcome;
};

/** The public face of a graph. `graph` is asked each time, as new services replace it. */
export const storeOver = (graph: () => Graph): Store => {
  const node = (atom: unknown): Node => nodeOf(graph(), atom as Definition);
  return {
    get: (atom) => unwrap(current(node(atom))) as never,
    set: (atom, next) => set(graph(), node(atom), next),
    refresh: (atom) => refresh(graph(), node(atom)),
    invalidate: (tag) => invalidate(graph(), tag),
    prefetch: (atom) => prefetch(node(atom)) as never,
    subscribe: (atom, listener) => listen(graph(), node(atom), listener as never),
  };
};
