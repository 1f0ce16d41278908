import type { Outcome } from "../core/runtime.js";
import { resolve } from "../core/source.js";
import { upstreamOf } from "./computation.js";
import { type EffectDefinition, isLoading, reload, setValue } from "./effect-atom.js";
import type { Graph, Node } from "./graph.js";
import { finalize, releaseIfUnused, type subscribe } from "./subscribe.js";
import { announce, current, forget, publish } from "./value.js";

export const isEffectNode = (node: Node): boolean => "build" in node.atom;

/**
 * For an effect atom that gets its value without a run: learns its inputs, by building the program
 * and not running it.
 */
export const traceInputs = (node: Node, mayHaveInputs: boolean): void => {
  const get = (node.atom as EffectDefinition).begin(node);
  try {
    for (const input of node.held.keys()) get(input.atom);
    if (mayHaveInputs) resolve(node.atom.build, get);
  } catch {
    // Its next run throws the same, and that goes to its readers.
  }
};

const setEffectNode = (node: Node, next: unknown): void => {
  const value = resolve(next, node.last?.value);
  // A run that has ended keeps its scope, which may hold the subscription that feeds the atom.
  if (node.running || isLoading(node.value as Outcome)) {
    node.stop?.();
    node.running = false;
    if (!node.inputs?.size) traceInputs(node, (node.atom.build as () => void)?.length > 0);
    finalize(node);
  }
  node.graph.kept.add(node);
  setValue(node, value);
  releaseIfUnused(node);
};

const setPlainNode = (node: Node, next: unknown): void => {
  const value = resolve(next, node.value);
  // A family holds its members weakly, and a written value must last as long as its store.
  if (Object.is(value, node.atom.initial) && node.atom.options?.key === undefined)
    node.graph.kept.delete(node);
  else node.graph.kept.add(node);
  publish(node, value);
};

/** `graph` is the writer's, which for a plain atom may not be the node's own. */
export const set = (graph: Graph, node: Node, next: unknown): void => {
  current(node);
  if (isEffectNode(node)) setEffectNode(node, next);
  else if ("initial" in node.atom) setPlainNode(node, next);
  else {
    throw new Error(
      process.env.NODE_ENV === "production"
        ? "A derived atom cannot be set."
        : "effect-micro-hooks: a derived atom cannot be set. Set an atom that it reads.",
    );
  }
  graph.onWrite?.(node);
};

/** Runs an effect atom again: now if it is in use, and otherwise for its next reader. */
export const invalidateNode = (node: Node): void => {
  node.staleAt = 0;
  if (node.active) reload(node);
};

/**
 * Keeps a value fresh for the readers that it was loaded for, which have yet to mount. That ends
 * with the node's release, or with a call of the returned function.
 */
export const pin = (node: Node, until: number): (() => void) => {
  const { staleAt = until } = node;
  const unpin = (): void => {
    if (staleAt < until && node.staleAt === until) node.staleAt = staleAt;
  };
  if (staleAt < until) {
    node.staleAt = until;
    node.finalizers?.push(unpin);
  }
  return unpin;
};

export const refresh = (graph: Graph, node: Node): void => {
  current(node);
  // A retry would only meet the same failure in its inputs again.
  for (const input of upstreamOf(node)) {
    const hasFailed = isEffectNode(input) && "error" in Object(input.value);
    if (hasFailed && input.active && input !== node) reload(input);
  }

  if (isEffectNode(node)) invalidateNode(node);
  else if (!("initial" in node.atom)) {
    forget(node);
    if (node.active) announce(node);
  }
  graph.onWrite?.(node);
};

export const invalidate = (graph: Graph, tag: string): void => {
  for (const node of [...graph.kept]) {
    if (node.atom.options?.tags?.includes(tag)) invalidateNode(node);
  }
  graph.onWrite?.(tag);
};

/** Keeps an atom running until it is no longer loading. */
export const untilSettled = (node: Node, join: typeof subscribe): Promise<Outcome> =>
  new Promise((done) => {
    const check = (): void => {
      const outcome = current(node) as Outcome;
      if (isLoading(Object(outcome))) return;
      unsubscribe();
      done(outcome);
    };
    const unsubscribe = join(node, check);
    check();
  });
