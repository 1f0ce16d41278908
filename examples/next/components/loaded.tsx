"use client";

import {
  type EffectAtom,
  type FetchError,
  isFailure,
  latestValue,
  useAtomRefresh,
  useAtomValue,
} from "effect-micro-hooks";
import type { ReactNode } from "react";
import { Problem } from "./problem";

export const Loading = ({ children }: { children: ReactNode }) => (
  <p className="loading" role="status">
    {children}
  </p>
);

interface Props<A> {
  query: EffectAtom<A, FetchError>;
  children: (value: A) => ReactNode;
}

/** Shows a query's last value, and its failure. It loads here if the server sent no value. */
export function Loaded<A>({ query, children }: Props<A>) {
  const state = useAtomValue(query);
  const retry = useAtomRefresh(query);
  const value = latestValue(state);
  return (
    <>
      {isFailure(state) && <Problem error={state.error} onRetry={retry} />}
      {value === undefined ? !isFailure(state) && <Loading>Loading…</Loading> : children(value)}
    </>
  );
}
