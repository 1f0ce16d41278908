"use client";

import { useLifetime } from "../../host/hooks.js";
import type { Atom } from "../../types/atoms.js";
import { type Definition, nodeOf } from "../graph.js";
import { subscribe } from "../subscribe.js";
import { reportUnread } from "../unseen.js";
import { useGraphs } from "./use-graph.js";

/** Keeps an atom running while the component is mounted, without rendering for its changes. */
export const useAtomMount = (atom: Atom<unknown> | null): void => {
  const { graph } = useGraphs();
  const node = atom === null ? undefined : nodeOf(graph, atom as unknown as Definition);
  useLifetime(() => {
    if (!node) return;
    const unsubscribe = subscribe(node, () => reportUnread(node), "holder");
    // A microtask later, the readers of this commit have subscribed too.
    queueMicrotask(() => reportUnread(node));
    return unsubscribe;
  }, [node]);
};
