import type { ProviderProps } from "../core/provider-env.js";
import { consoleEnv, reportTo } from "../core/run.js";
import type { Runtime } from "../core/runtime.js";
import { shareServices } from "../core/services.js";
import { IDLE } from "../core/state.js";
import {
  borrowedEnv,
  committedFor,
  hasSameServices,
  sourcesAbove,
  sourcesIn,
} from "./borrowed-services.js";
import { type AtomEnv, createGraph, type Graph } from "./graph.js";
import { storeOver } from "./store.js";
import { freeze, type Internals, internals } from "./store-internals.js";
import { closeWith, finalize, prune, releaseIfUnused } from "./subscribe.js";
import { publish } from "./value.js";

const dispose = async (graph: Graph): Promise<void> => {
  graph.env.closed = true;
  const nodes = [...graph.kept];
  // First, so that no atom starts again on seeing an input stop.
  for (const node of nodes) node.active = false;
  const stopping = nodes.map((node) => {
    const stopped = node.stop?.();
    finalize(node);
    prune(node);
    releaseIfUnused(node);
    if (node.running) {
      node.running = false;
      node.staleAt = 0;
      publish(node, IDLE);
    }
    return stopped;
  });
  await Promise.all(stopping);
};

export const bindCreateStore =
  (builder: Runtime) =>
  (options: ProviderProps = {}): unknown => {
    let attached: AtomEnv | undefined;
    const report = reportTo(
      () => options.onError,
      (error) => (attached ?? consoleEnv).report(error),
    );
    const lease = sourcesIn(options).length
      ? shareServices(builder, { report }, options, report)
      : undefined;
    const home = createGraph({ report });
    const newGraph = (): Graph => ({ ...createGraph({ report, lease }), home });
    let newest = newGraph();

    // A render with new services may never commit, and until it does the old ones count.
    const graph = (): Graph => {
      const committed = committedFor(attached);
      return committed?.graph?.home === home ? committed.graph : newest;
    };

    const borrowServices = (env: AtomEnv): void => {
      if (attached && !hasSameServices(attached, env)) newest = newGraph();
      if (!sourcesAbove(env).length) {
        newest.env = { report, lease: env.lease };
        return;
      }
      // What runs on a provider's services must end with it, or they would never be released.
      newest.env = borrowedEnv(env, report);
      closeWith(env, newest);
    };

    const inside: Internals = { report, home, graph };
    const store = {
      ...storeOver(graph),
      dispose: () => dispose(graph()),
      attach: (env: AtomEnv): void => {
        if (!lease) borrowServices(env);
        attached = env;
        env.graph = newest;
        env.serverGraph = freeze(inside, newest);
      },
    };
    internals.set(store, inside);
    return store;
  };
