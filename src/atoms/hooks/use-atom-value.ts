"use client";

import { useSyncExternalStore } from "../../host/external-store.js";
import { useMemo } from "../../host/render.js";
import type { Atom } from "../../types/atoms.js";
import { type Definition, type Graph, nodeOf } from "../graph.js";
import { subscribe } from "../subscribe.js";
import { current, unwrap } from "../value.js";
import { useGraphs } from "./use-graphs.js";

type Selector = (value: unknown) => unknown;

/** Reads an atom, and renders again when its value changes. */
export function useAtomValue<A>(atom: Atom<A>): A;
/** Reads a part of an atom, and renders again only when that part changes. */
export function useAtomValue<A, B>(atom: Atom<A>, selector: (value: A) => B): B;
/** Reads an atom, or gives `undefined` and starts nothing for `null`. */
export function useAtomValue<A, B = A>(
  atom: Atom<A> | null,
  selector?: (value: A) => B,
): B | undefined;
export function useAtomValue(atom: unknown, selector?: Selector): unknown {
  const { graph, serverGraph } = useGraphs();
  const [listen, read] = useMemo(() => {
    if (atom === null) return [() => () => {}, () => {}] as const;
    // A selector may make a new object each time, and a snapshot must not.
    let lastValue: unknown;
    let lastSelector: Selector | undefined;
    let selected: unknown;
    return [
      (onChange: () => void) => subscribe(nodeOf(graph, atom as Definition), onChange),
      (source: Graph, select: Selector | undefined): unknown => {
        const value = unwrap(current(nodeOf(source, atom as Definition)));
        if (select !== lastSelector || !Object.is(value, lastValue)) {
          selected = select ? select(value) : value;
          lastValue = value;
          lastSelector = select;
        }
        return selected;
      },
    ] as const;
  }, [graph, atom]);
  return useSyncExternalStore(
    listen,
    () => read(graph, selector),
    () => read(serverGraph, selector),
  );
}
