"use client";

import { useCommit, useState } from "../../host/hooks.js";
import type { Atom, WritableAtom } from "../../types/atoms.js";
import { type Definition, type Graph, type Node, nodeOf } from "../graph.js";
import { refresh, set } from "../operations.js";
import { useAtomValue } from "./use-atom-value.js";
import { useGraphs } from "./use-graphs.js";

/** One function for the component's life, which acts on the atom of its latest render. */
const useOperation = (
  operation: (graph: Graph, node: Node, argument: unknown) => void,
  atom: unknown,
): ((argument?: unknown) => void) => {
  const { graph } = useGraphs();
  const node = nodeOf(graph, atom as Definition);
  const [latest] = useState({
    graph,
    node,
    call: (argument?: unknown): void => operation(latest.graph, latest.node, argument),
  });
  useCommit(() => {
    latest.graph = graph;
    latest.node = node;
  });
  return latest.call;
};

/** Gives a function that sets an atom. The component does not render for the atom's changes. */
export const useAtomSet = <A, Next>(atom: WritableAtom<A, Next>): ((next: Next) => void) =>
  useOperation(set, atom);

/** Gives a function that runs an atom again, with any of its inputs that failed. */
export const useAtomRefresh = (atom: Atom<unknown>): (() => void) => useOperation(refresh, atom);

/** Reads and sets an atom, like `useState`. */
export const useAtom = <A, Next>(
  atom: WritableAtom<A, Next>,
): [value: A, set: (next: Next) => void] => [useAtomValue(atom), useAtomSet(atom)];
