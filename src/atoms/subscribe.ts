import type { AtomEnv, Graph, Node } from "./graph.js";
import { announce, current } from "./value.js";

/**
 * Why something listens. A "reader" shows the value. A "holder" only keeps the atom running, so a
 * failure that nothing else sees is reported. A "dependent" is another atom, which takes an input
 * that has readers as it finds it.
 */
export type Role = "reader" | "holder" | "dependent";

/** Ends the newest computation's right to change the node, and runs its finalizers. */
export const finalize = (node: Node): void => {
  const finalizers = node.finalizers ?? [];
  node.finalizers = undefined;
  for (const finalizer of finalizers.reverse()) {
    try {
      finalizer();
    } catch (error) {
      node.graph.env.report(error);
    }
  }
};

/** Stops listening to the inputs that the node no longer needs. */
export const prune = (node: Node): void => {
  for (const [input, unsubscribe] of node.held) {
    if (node.active && node.inputs?.has(input)) continue;
    node.held.delete(input);
    unsubscribe();
  }
};

/** Waits a microtask, so that a reader that replaces another in one commit interrupts nothing. */
export const releaseIfUnused = (node: Node): void =>
  queueMicrotask(() => {
    const keptAlive = node.active && node.atom.options?.keepAlive && !node.graph.env.closed;
    if (node.listeners.size || keptAlive) return;
    node.active = false;
    node.atom.onRelease?.(node);
    finalize(node);
    prune(node);
  });

export const hold = (node: Node, input: Node): void => {
  if (node.active && !node.held.has(input)) {
    node.held.set(
      input,
      subscribe(input, () => announce(node), "dependent"),
    );
  }
};

/** Joining may change the value without calling `listener`, so read it afterwards. */
export const subscribe = (node: Node, listener: () => void, role: Role): (() => void) => {
  const weight = role === "holder" ? 0 : 1;
  current(node);
  if (!node.active) {
    node.active = true;
    for (const input of node.inputs ?? []) hold(node, input);
    announce(node);
  }
  if (!node.readers || role !== "dependent") node.atom.onJoin?.(node);

  node.listeners.add(listener);
  node.readers += weight;
  return () => {
    if (node.listeners.delete(listener)) node.readers -= weight;
    releaseIfUnused(node);
  };
};

/** When the provider goes, lets go of what only `keepAlive` or the cache still holds. */
export const closeWith = (env: AtomEnv, graph: Graph): void => {
  env.onClose = () => {
    env.closed = true;
    graph.kept.forEach(releaseIfUnused);
  };
};
