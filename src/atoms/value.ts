import { DEFECT, type Defect, defect } from "../core/runtime.js";
import type { Node } from "./graph.js";

/** Whether a value is that of an atom that threw or died. */
export const isThrown = (value: unknown): value is Defect => (value as Defect)?._tag === DEFECT;

export const unwrap = (value: unknown): unknown => {
  if (isThrown(value)) throw value.error;
  return value;
};

/**
 * The value of every atom in a cycle. With a new one for each read, the cycle would seem to change
 * all the time, and an effect atom that reads it would run for ever.
 */
export const CYCLE: Defect = /* @__PURE__ */ defect(
  /* @__PURE__ */ new Error("An atom depends on itself."),
);

/** Rises with every change to any node. A node that was checked at this version is up to date. */
let version = 0;

/** A node's value. It is pulled through its inputs, so no reader ever sees half an update. */
export const current = (node: Node): unknown => {
  if (node.computing) return CYCLE;
  if (node.checkedAt !== version) {
    node.checkedAt = version;
    node.computing = true;
    try {
      let isOutdated: unknown = !node.checks;
      for (const hasChanged of node.checks?.values() ?? []) isOutdated ||= hasChanged();
      if (isOutdated) node.value = node.atom.compute(node);
    } catch (error) {
      node.value = error === CYCLE.error ? CYCLE : defect(error);
    }
    node.computing = false;
  }
  return node.value;
};

/** Tells the listeners if the value has changed since they last heard. */
export const announce = (node: Node): void => {
  if (Object.is(current(node), node.announced)) return;
  node.announced = node.value;
  for (const listener of node.listeners) listener();
};

export const assign = (node: Node, value: unknown): void => {
  node.value = value;
  version++;
};

export const publish = (node: Node, value: unknown): void => {
  assign(node, value);
  announce(node);
};

/** Makes the next read compute the value again. */
export const forget = (node: Node): void => {
  node.checks = undefined;
  assign(node, undefined);
};
