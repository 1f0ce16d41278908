"use client";

import type { Store } from "../../types/atoms.js";
import type { Graph } from "../graph.js";
import { storeOver } from "../store.js";
import { useGraphs } from "./use-graph.js";

const stores = /* @__PURE__ */ new WeakMap<Graph, Store>();

/** Gives the nearest store. A provider's own store is a new object after its services change. */
export const useAtomStore = (): Store => {
  const { graph, props } = useGraphs();
  if (props?.store) return props.store as unknown as Store;
  if (!stores.has(graph))
    stores.set(
      graph,
      storeOver(() => graph),
    );
  return stores.get(graph) as Store;
};
