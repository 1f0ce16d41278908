import type { AtomEnv, Graph, Node } from "./graph.js";
import { announce, current } from "./value.js";

/** Whether a listener will show a failure, as all but holders do. */
export const hasReaders = (node: Node): boolean => node.listeners.size > node.holders;

/** Ends the newest computation's right to change the node, and runs its finalizers. */
export const finalize = (node: Node): void => {
  const { finalizers = [] } = node;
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

const release = (node: Node): void => {
  if (node.listeners.size || (node.atom.options?.keepAlive && !node.graph.env.closed)) return;
  node.active = false;
  node.atom.onRelease?.(node);
  finalize(node);
  prune(node);
};

/** Waits a microtask, so that a reader that replaces another in one commit interrupts nothing. */
export const releaseIfUnused = (node: Node): void => {
  if (!node.listeners.size) Promise.resolve(node).then(release);
};

export const hold = (node: Node, input: Node): void => {
  if (node.active && !node.held.has(input)) {
    node.held.set(
      input,
      subscribe(input, () => announce(node), true),
    );
  }
};

/**
 * Joining may change the value without calling `listener`, so read it afterwards. With `asFound`,
 * which is how one atom listens to another, a node that has readers is not refreshed.
 */
export const subscribe = (node: Node, listener: () => void, asFound?: boolean): (() => void) => {
  current(node);
  if (!node.active) {
    node.active = true;
    for (const input of node.inputs ?? []) hold(node, input);
    announce(node);
  }
  if (!asFound || !hasReaders(node)) node.atom.onJoin?.(node);

  node.listeners.add(listener);
  return () => {
    node.listeners.delete(listener);
    releaseIfUnused(node);
  };
};

/** When the provider goes, lets go of what only `keepAlive` or the cache still holds. */
export const closeWith = (env: AtomEnv, graph: Graph): void => {
  env.onClose = () => {
    env.closed = true;
    graph.kept.forEach(release);
  };
};
