"use client";

import type { Outcome } from "../../core/runtime.js";
import type { AsyncState } from "../../core/state.js";
import { useSyncExternalStore } from "../../host/external-store.js";
import { useLifetime } from "../../host/hooks.js";
import { useMemo } from "../../host/render.js";
import type { Atom } from "../../types/atoms.js";
import { type Definition, isBrowser, nodeOf } from "../graph.js";
import { subscribe } from "../subscribe.js";
import { readerMounted, readInBrowser, wasAwaited } from "../suspense.js";
import { readOnServer } from "../suspense-server.js";
import { current } from "../value.js";
import { useGraphs } from "./use-graphs.js";

/** Gives an atom's value, suspending until there is one. A failure is thrown to the boundary. */
export const useAtomSuspense = <A, E>(atom: Atom<AsyncState<A, E>>): A => {
  const env = useGraphs();
  const definition = atom as unknown as Definition;
  const node = nodeOf(env.graph, definition);
  const listen = useMemo(
    () => (onChange: () => void) => subscribe(node, onChange, wasAwaited(node)),
    [node],
  );
  const live = (): Outcome => current(node) as Outcome;
  const outcome = useSyncExternalStore(listen, live, () => {
    const sent = current(nodeOf(env.graph.streamed ?? env.serverGraph, definition)) as Outcome;
    return sent?._tag === "success" ? sent : live();
  });
  useLifetime(() => void readerMounted(node), [node, outcome]);

  if (!outcome?._tag && process.env.NODE_ENV !== "production") {
    throw new Error(
      "effect-micro-hooks: useAtomSuspense needs an atom whose value is an AsyncState. Read other atoms with useAtomValue.",
    );
  }
  return (isBrowser() ? readInBrowser : readOnServer)(node, outcome, env) as A;
};
