import type { Node } from "./graph.js";

/** The value of an atom that threw or died. Reading it throws the error. */
export class Thrown {
  readonly _tag = "defect";
  constructor(readonly error: unknown) {}
}

export const unwrap = (value: unknown): unknown => {
  if (value instanceof Thrown) throw value.error;
  return value;
};

const cycleError = (): Error =>
  new Error(
    process.env.NODE_ENV === "production"
      ? "An atom depends on itself."
      : "effect-micro-hooks: an atom depends on itself, directly or through others. Break the cycle by moving what they share into an atom of its own.",
  );

/**
 * The value of every atom in a cycle. With a new one for each read, the cycle would seem to change
 * all the time, and an effect atom that reads it would run for ever.
 */
export const CYCLE: Thrown = /* @__PURE__ */ new Thrown(/* @__PURE__ */ cycleError());

/** Rises with every change to any node. A node that was checked at this version is up to date. */
let version = 0;

/** A node's value. It is pulled through its inputs, so no reader ever sees half an update. */
export const current = (node: Node): unknown => {
  if (node.computing) return CYCLE;
  if (node.checkedAt !== version) {
    node.checkedAt = version;
    node.computing = true;
    try {
      if (!node.checks || [...node.checks.values()].some((hasChanged) => hasChanged())) {
        node.value = node.atom.compute(node);
      }
    } catch (error) {
      node.value = error === CYCLE.error ? CYCLE : new Thrown(error);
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
