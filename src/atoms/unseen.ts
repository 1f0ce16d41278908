import type { Node } from "./graph.js";
import { isEffectNode } from "./operations.js";
import { Thrown } from "./value.js";

const reported = /* @__PURE__ */ new WeakMap<Node, Thrown>();

/** For a listener with no error boundary: reports what the atom has thrown, if it has, once. */
export const reportThrown = (node: Node): void => {
  if (!(node.value instanceof Thrown) || reported.get(node) === node.value) return;
  reported.set(node, node.value);
  node.graph.env.report(node.value.error);
};

/** The same for a holder, which leaves it to any reader. An effect atom reports for itself. */
export const reportUnread = (node: Node): void => {
  if (!node.readers && !isEffectNode(node)) reportThrown(node);
};
