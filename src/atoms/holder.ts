// Listeners that have no error boundary.
import type { Node } from "./graph.js";
import { isEffectNode } from "./operations.js";
import { hasReaders, subscribe } from "./subscribe.js";
import { isThrown } from "./value.js";

/** Subscribes as a holder, which shows nothing, so a failure that no reader sees is reported. */
export const keepRunning = (node: Node, listener: () => void): (() => void) => {
  const unsubscribe = subscribe(node, listener);
  node.holders++;
  return () => {
    if (node.listeners.has(listener)) node.holders--;
    unsubscribe();
  };
};

const reported = /* @__PURE__ */ new WeakMap<Node, unknown>();

/** Reports what the atom has thrown, if it has, once. */
export const reportThrown = (node: Node): void => {
  if (!isThrown(node.value) || reported.get(node) === node.value) return;
  reported.set(node, node.value);
  node.graph.env.report(node.value.error);
};

/** The same for a holder, which leaves it to any reader. An effect atom reports for itself. */
export const reportUnread = (node: Node): void => {
  if (!hasReaders(node) && !isEffectNode(node)) reportThrown(node);
};
