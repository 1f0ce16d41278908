"use client";

import { EnvContext } from "../../hooks/context.js";
import { useContext } from "../../host/render.js";
import { type AtomEnv, createGraph, type Graph, isBrowser } from "../graph.js";
import { closeWith } from "../subscribe.js";

interface Graphs extends AtomEnv {
  readonly graph: Graph;
  readonly serverGraph: Graph;
}

/** The graphs that a component reads. A provider with no `store` gets its own on first use. */
export const useGraphs = (): Graphs => {
  const shared: AtomEnv = useContext(EnvContext);
  // On a server, the env of components with no provider is the same for every request.
  const env: AtomEnv = shared.provider || isBrowser() ? shared : { report: shared.report };
  if (!env.graph) {
    env.graph = createGraph(env);
    env.serverGraph = createGraph(env);
    closeWith(env, env.graph);
  }
  return env as Graphs;
};
