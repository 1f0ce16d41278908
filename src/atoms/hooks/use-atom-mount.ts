"use client";

import { useLifetime } from "../../host/hooks.js";
import type { Atom } from "../../types/atoms.js";
import { type Definition, nodeOf } from "../graph.js";
import { keepRunning, reportUnread } from "../holder.js";
import { useGraphs } from "./use-graph.js";

/** Keeps an atom running while the component is mounted, without rendering for its changes. */
export const useAtomMount = (atom: Atom<unknown> | null): void => {
  const { graph } = useGraphs();
  const node = atom === null ? undefined : nodeOf(graph, atom as unknown as Definition);
  useLifetime(() => {
    if (!node) return;
    const unsubscribe = keepRunning(node, () => reportUnread(node));
    // A microtask later, the readers of this commit have subscribed too.
    queueMicrotask(() => reportUnread(node));
    return unsubscribe;
  }, [node]);
};
