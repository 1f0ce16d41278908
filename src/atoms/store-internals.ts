import type { Report } from "../core/runtime.js";
import { type AnyState, success } from "../core/state.js";
import { createGraph, type Definition, type Graph, type Node } from "./graph.js";
import { isEffectNode } from "./operations.js";
import { current } from "./value.js";

/** What `dehydrate` and `hydrate` need of a store. */
export interface Internals {
  readonly report: Report;
  readonly home: Graph;
  readonly graph: () => Graph;
  /** The values that it had when its provider first rendered. */
  rendered?: WeakMap<Definition, AnyState>;
  /** Set by `hydrate`: the value that the server rendered a node with. */
  sent?: (node: Node) => AnyState | undefined;
}

export const internals = /* @__PURE__ */ new WeakMap<object, Internals>();

export const internalsOf = (store: object): Internals => {
  const found = internals.get(store);
  if (!found) throw new Error("effect-micro-hooks: pass a store from createStore().");
  return found;
};

/** A kept node's value as a `success`, if it has one. */
export const loadedState = (node: Node): AnyState | undefined => {
  const value = current(node);
  if (!isEffectNode(node)) return success(value);
  return (value as AnyState)._tag === "success" ? node.last : undefined;
};

/** A graph that takes its values from `lookUp`, and in which nothing ever runs or changes. */
export const frozenGraph = (
  report: Report,
  lookUp: (node: Node) => AnyState | undefined,
): Graph => ({
  ...createGraph({ report }),
  seed: (node) => {
    node.checks = new Map();
    return lookUp(node);
  },
});

/** Takes the snapshot that a server renders from, and that hydration must match. */
export const freeze = (store: Internals, graph: Graph): Graph => {
  const rendered = new WeakMap<Definition, AnyState>();
  // What a hydrating browser has loaded by itself, the server did not render.
  for (const node of [...store.home.kept, ...(store.sent ? [] : graph.kept)]) {
    const state = loadedState(node);
    if (state) rendered.set(node.atom, state);
  }
  store.rendered = rendered;
  return frozenGraph(store.report, (node) => rendered.get(node.atom) ?? store.sent?.(node));
};
