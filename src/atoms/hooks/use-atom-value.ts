"use client";

import { useSyncExternalStore } from "../../host/external-store.js";
import { useMemo } from "../../host/hooks.js";
import type { Atom } from "../../types/atoms.js";
import { type Definition, type Graph, nodeOf } from "../graph.js";
import { subscribe } from "../subscribe.js";
import { current, unwrap } from "../value.js";
import { useGraphs } from "./use-graph.js";

/** Reads an atom, and renders again when its value changes. */
export function useAtomValue<A>(atom: Atom<A>): A;
/** Reads a part of an atom, and renders again only when that part changes. */
export function useAtomValue<A, B>(atom: Atom<A>, selector: (value: A) => B): B;
/** Reads an atom, or gives `undefined` and starts nothing for `null`. */
export function useAtomValue<A, B = A>(
  atom: Atom<A> | null,
  selector?: (value: A) => B,
): B | undefined;
export function useAtomValue(atom: unknown, selector?: (value: unknown) => unknown): unknown {
  const { graph, serverGraph } = useGraphs();
  const listen = useMemo(
    () => (onChange: () => void) =>
      atom === null ? () => {} : subscribe(nodeOf(graph, atom as Definition), onChange),
    [graph, atom],
  );
  // A selector may make a new object each time, and a snapshot must not.
  const read = useMemo(() => {
    let selected: [from: unknown, result: unknown] | undefined;
    return (source: Graph): unknown => {
      if (atom === null) return;
      const value = unwrap(current(nodeOf(source, atom as Definition)));
      if (!selected || !Object.is(selected[0], value)) {
        selected = [value, selector ? selector(value) : value];
      }
      return selected[1];
    };
  }, [atom, selector]);
  return useSyncExternalStore(
    listen,
    () => read(graph),
    () => read(serverGraph),
  );
}
