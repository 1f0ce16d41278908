import type { ProviderEnv } from "../core/provider-env.js";
import type { Stop } from "../core/run.js";
import type { AnyState, Success } from "../core/state.js";
import type { AtomOptions, EffectAtomOptions } from "../types/atoms.js";

/** What an atom is inside: how to get its value. Each graph keeps the value in a node. */
export interface Definition {
  readonly options?: (AtomOptions<unknown> & EffectAtomOptions<unknown>) | undefined;
  /** A plain atom's first value. */
  readonly initial?: unknown;
  /** An effect atom's function. */
  readonly build?: unknown;
  compute(node: Node): unknown;
  /** The graph that keeps the node, where that is not the reader's own. */
  home?(graph: Graph): Graph;
  /** Called as a listener joins, if it is the first or reads the atom directly. */
  onJoin?(node: Node): void;
  /** Called when the node is left with no listener. */
  onRelease?(node: Node): void;
}

export interface Node {
  readonly atom: Definition;
  readonly graph: Graph;
  value?: unknown;
  /** The value that the listeners last heard of. */
  announced?: unknown;
  /** The version at which `value` was last known to be right. */
  checkedAt?: number;
  computing?: boolean;
  /** Each says whether an input has changed. With no map, the value must be computed. */
  checks?: Map<unknown, () => unknown> | undefined;
  /** What the newest computation has read. */
  inputs?: Set<Node>;
  /** The newest computation's, for as long as it may change the node. */
  finalizers?: (() => void)[] | undefined;

  /** Only an active node listens to its inputs, so nothing keeps an unused one in memory. */
  active?: boolean;
  readonly listeners: Set<() => void>;
  /** How many of the listeners only keep the node running, and show nothing. */
  holders: number;
  /** The inputs that it listens to, each with its way to stop. */
  readonly held: Map<Node, () => void>;

  // The rest is for effect atoms.
  last?: Success<unknown> | undefined;
  stop?: Stop;
  running?: boolean | undefined;
  staleAt?: number;
  expiry?: ReturnType<typeof setTimeout>;
}

/** The nodes of one store, for one set of services. */
export interface Graph {
  env: AtomEnv;
  readonly nodes: WeakMap<Definition, Node>;
  /** Nodes that must outlive their readers: effect atoms in use or cached, and written atoms. */
  readonly kept: Set<Node>;
  /** Where plain atoms live, if that is not with the provider. */
  home?: Graph;
  /** Gives a node a value from elsewhere, in place of computing one. */
  seed?: (node: Node) => AnyState | undefined;
  /** Hears of each `set` and `refresh` with its node, and of each `invalidate` with its tag. */
  onWrite?: (target: Node | string) => void;
  /** Like `serverGraph`, with the values that the server loaded while it streamed. */
  streamed?: Graph;
}

export interface AtomEnv extends ProviderEnv {
  graph?: Graph;
  /** Never changes, and holds what the server rendered, so that late hydration matches it. */
  serverGraph?: Graph;
}

export const createGraph = (env: AtomEnv): Graph => ({
  env,
  nodes: new WeakMap(),
  kept: new Set(),
});

export const nodeOf = (from: Graph, atom: Definition): Node => {
  if (
    !(/* @__PURE__ */ Object.hasOwn(atom ?? {}, "compute")) &&
    process.env.NODE_ENV !== "production"
  ) {
    throw new Error(
      `effect-micro-hooks: expected an atom and got ${typeof atom}. Make one with atom or effectAtom, and call a family to get its member.`,
    );
  }
  const graph = atom.home?.(from) ?? from;
  let node = graph.nodes.get(atom);
  if (!node) {
    node = { atom, graph, listeners: new Set(), holders: 0, held: new Map() };
    graph.nodes.set(atom, node);
  }
  return node;
};

export const isBrowser = (): boolean => typeof window !== "undefined";
