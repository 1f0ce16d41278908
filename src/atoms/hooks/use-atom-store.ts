"use client";

import type { Store } from "../../types/atoms.js";
import type { Graph } from "../graph.js";
import { storeOver } from "../store.js";
import { useGraphs } from "./use-graphs.js";

const stores = /* @__PURE__ */ new WeakMap<Graph, Store>();

/**
 * Gives the nearest store. It is tied to the services in force, and is a new object after they
 * change, so that a write begun for one user cannot land among the next one's atoms.
 */
export const useAtomStore = (): Store => {
  const { graph } = useGraphs();
  const store = stores.get(graph) ?? storeOver(() => graph);
  stores.set(graph, store);
  return store;
};
