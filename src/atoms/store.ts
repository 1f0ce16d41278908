import { IDLE } from "../core/state.js";
import type { Store } from "../types/atoms.js";
import { type Definition, type Graph, type Node, nodeOf } from "./graph.js";
import { invalidate, refresh, set, untilSettled } from "./operations.js";
import { subscribe } from "./subscribe.js";
import { current, Thrown, unwrap } from "./value.js";

const listen = (graph: Graph, node: Node, listener: (value: unknown) => void): (() => void) =>
  subscribe(
    node,
    () => {
      // Neither a broken atom nor a broken listener may keep the other listeners from hearing.
      try {
        if (node.value instanceof Thrown) graph.env.report(node.value.error);
        else listener(node.value);
      } catch (error) {
        graph.env.report(error);
      }
    },
    "reader",
  );

/** The public face of a graph. `graph` is asked each time, as new services replace it. */
export const storeOver = (graph: () => Graph): Store => {
  const node = (atom: unknown): Node => nodeOf(graph(), atom as Definition);
  return {
    get: (atom) => unwrap(current(node(atom))) as never,
    set: (atom, next) => set(graph(), node(atom), next),
    refresh: (atom) => refresh(graph(), node(atom)),
    invalidate: (tag) => invalidate(graph(), tag),
    // As a holder, it has a failure reported unless a reader shows it: nobody may be awaiting this.
    prefetch: (atom) =>
      untilSettled(node(atom), "holder").then(
        (outcome) => (outcome instanceof Thrown ? IDLE : outcome) as never,
      ),
    subscribe: (atom, listener) => listen(graph(), node(atom), listener as never),
  };
};
