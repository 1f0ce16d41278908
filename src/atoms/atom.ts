import type { AtomConstructor } from "../types/atoms.js";
import { beginComputation } from "./computation.js";
import { createGraph, type Definition, type Graph } from "./graph.js";
import { prune } from "./subscribe.js";
import { forget, publish } from "./value.js";

const homes = /* @__PURE__ */ new WeakMap<object, Graph>();

/** Plain atoms belong to the provider, and so outlive a change of its services. */
const home = (graph: Graph): Graph => {
  const owner = graph.env.provider?.owner;
  if (graph.home || !owner || graph !== graph.env.graph) return graph.home ?? graph;
  if (!homes.has(owner)) homes.set(owner, createGraph({ report: graph.env.report }));
  return homes.get(owner) as Graph;
};

const plain = (initial: unknown, options: Definition["options"]): Definition => ({
  options,
  initial,
  home,
  compute: (node) => {
    node.checks = new Map();
    const seeded = node.graph.seed?.(node);
    return seeded?._tag === "success" ? seeded.value : initial;
  },
});

const derived = (read: (get: unknown) => unknown): Definition => ({
  compute: (node) => {
    const [get] = beginComputation(node, publish);
    try {
      return read(get);
    } finally {
      prune(node);
    }
  },
  // Its finalizers are about to undo whatever kept the value up to date.
  onRelease: (node) => {
    if (node.finalizers?.length) forget(node);
  },
});

/** Makes a piece of shared state: a value that can be set, or a function that derives one. */
export const atom = ((init: unknown, options?: Definition["options"]): unknown =>
  typeof init === "function" ? derived(init as never) : plain(init, options)) as AtomConstructor;
