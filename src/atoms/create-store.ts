import type { ProviderProps } from "../core/provider-env.js";
import { consoleEnv, reportTo } from "../core/run.js";
import type { Report, Runtime } from "../core/runtime.js";
import { shareServices } from "../core/services.js";
import { type AnyState, IDLE, success } from "../core/state.js";
import { type AtomEnv, createGraph, type Definition, type Graph, type Node } from "./graph.js";
import { isEffectNode } from "./operations.js";
import { storeOver } from "./store.js";
import { closeWith, finalize, prune, releaseIfUnused } from "./subscribe.js";
import { current, publish } from "./value.js";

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

const internals = /* @__PURE__ */ new WeakMap<object, Internals>();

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

const freeze = (store: Internals, graph: Graph): Graph => {
  const rendered = new WeakMap<Definition, AnyState>();
  // What a hydrating browser has loaded by itself, the server did not render.
  for (const node of [...store.home.kept, ...(store.sent ? [] : graph.kept)]) {
    const state = loadedState(node);
    if (state) rendered.set(node.atom, state);
  }
  store.rendered = rendered;
  return frozenGraph(store.report, (node) => rendered.get(node.atom) ?? store.sent?.(node));
};

const sourcesIn = (props: ProviderProps): unknown[] =>
  [props.services, props.layer, props.runtime].filter(Boolean);

const sourcesAbove = (env: AtomEnv): unknown[] =>
  env.provider && env.props ? [...sourcesAbove(env.provider.env), ...sourcesIn(env.props)] : [];

/** The env that the provider of `env` has committed, which may be an earlier or a later one. */
const committedFor = (env: AtomEnv | undefined): AtomEnv | undefined =>
  env?.provider?.owner.task?.view.value as AtomEnv | undefined;

/** StrictMode makes each env twice and may keep the first, so `env` itself may never commit. */
const borrowedEnv = (env: AtomEnv, report: Report): AtomEnv => {
  let inForce = env;
  const follow = (): AtomEnv => {
    const committed = committedFor(env);
    if (committed && committed.graph === env.graph) inForce = committed;
    return inForce;
  };
  return {
    report,
    get lease() {
      return follow().lease;
    },
    get closed() {
      return !!follow().closed;
    },
    set closed(closed) {
      follow().closed = closed;
    },
  };
};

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
    let borrowed: unknown[] | undefined;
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
      const sources = sourcesAbove(env);
      const isSame =
        sources.length === borrowed?.length &&
        sources.every((source, index) => source === borrowed?.[index]);
      if (borrowed && !isSame) newest = newGraph();
      borrowed = sources;
      if (!sources.length) {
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
