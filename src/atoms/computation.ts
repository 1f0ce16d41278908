import { type Definition, type Node, nodeOf } from "./graph.js";
import { finalize, hold, releaseIfUnused } from "./subscribe.js";
import { CYCLE, current, unwrap } from "./value.js";

export interface Get {
  (atom: Definition): unknown;
  addFinalizer(finalizer: () => void): void;
  setSelf(value: unknown): void;
  /** Only in an effect atom. */
  result?: (atom: Definition) => unknown;
}

/** Makes `input` a dependency. `key` says which earlier check, if any, `hasChanged` replaces. */
export type Track = (input: Node, key: unknown, hasChanged: () => unknown) => void;

/** A node, its inputs, and theirs. */
export const upstreamOf = (start: Node): Set<Node> => {
  const upstream = new Set([start]);
  for (const node of upstream) for (const input of node.inputs ?? []) upstream.add(input);
  return upstream;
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
      if (upstreamOf(input).has(node)) throw CYCLE.error;
    }
    checks.set(key, hasChanged);
    // Atoms that listened to each other would never be released.
    if (input.computing) return;
    inputs.add(input);
    if (isLive()) hold(node, input);
  };

  const get = (atom: Definition): unknown => {
    const input = nodeOf(node.graph, atom);
    // Read after tracking, which may start the input and so change it.
    track(input, input, (): boolean => !Object.is(current(input), seen));
    const seen: unknown = current(input);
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
