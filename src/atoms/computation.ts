import { type Definition, type Node, nodeOf } from "./graph.js";
import { finalize, hold, releaseIfUnused } from "./subscribe.js";
import { current, cycleError, unwrap } from "./value.js";

export interface Get {
  (atom: Definition): unknown;
  addFinalizer(finalizer: () => void): void;
  setSelf(value: unknown): void;
}

/** Makes `input` a dependency. `key` says which earlier check, if any, `hasChanged` replaces. */
export type Track = (input: Node, key: unknown, hasChanged: () => unknown) => void;

const dependsOn = (start: Node, target: Node): boolean => {
  const upstream = new Set([start]);
  for (const node of upstream) for (const input of node.inputs ?? []) upstream.add(input);
  return upstream.has(target);
};

/** Starts a node's next computation. The `get` of an earlier one can no longer change it. */
export const beginComputation = (
  node: Node,
  setSelf: (node: Node, value: unknown) => void,
): [get: Get, track: Track] => {
  finalize(node);
  const checks = (node.checks = new Map());
  const inputs = (node.inputs = new Set());
  const finalizers: (() => void)[] = (node.finalizers = []);
  const isLive = (): boolean => node.finalizers === finalizers;

  const track: Track = (input, key, hasChanged) => {
    // A cycle that runs through a program is never on the stack, where `current` would see it.
    if (!node.computing && !inputs.has(input)) {
      current(input);
      if (dependsOn(input, node)) throw cycleError();
    }
    checks.set(key, hasChanged);
    inputs.add(input);
    if (isLive()) hold(node, input);
  };

  const get = (atom: Definition): unknown => {
    const input = nodeOf(node.graph, atom);
    // Until the read returns, which in a cycle it does not, any value counts as a change.
    let seen: unknown = input;
    track(input, input, () => !Object.is(current(input), seen));
    seen = current(input);
    return unwrap(seen);
  };
  get.setSelf = (value: unknown): void => {
    if (isLive() && !node.computing) setSelf(node, value);
  };
  get.addFinalizer = (finalizer: () => void): void => {
    if (isLive()) finalizers.push(finalizer);
    else finalizer();
    // The read may be for a render that never commits.
    releaseIfUnused(node);
  };
  return [get, track];
};
