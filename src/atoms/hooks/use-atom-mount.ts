"use client";

import { useSyncExternalStore } from "../../host/external-store.js";
import { useMemo } from "../../host/render.js";
import type { Atom } from "../../types/atoms.js";
import { type Definition, type Node, nodeOf } from "../graph.js";
import { keepRunning, reportUnread } from "../holder.js";
import { useGraphs } from "./use-graphs.js";

const nothing = (): void => {};

const holdAndReport = (node: Node): (() => void) => {
  // A microtask later, the readers of this commit have subscribed too.
  queueMicrotask(() => reportUnread(node));
  return keepRunning(node, () => reportUnread(node));
};

/** Keeps an atom running while the component is mounted, without rendering for its changes. */
export const useAtomMount = (atom: Atom<unknown> | null): void => {
  const { graph } = useGraphs();
  const node = atom === null ? undefined : nodeOf(graph, atom as unknown as Definition);
  const listen = useMemo(() => () => (node ? holdAndReport(node) : nothing), [node]);
  useSyncExternalStore(listen, nothing, nothing);
};
