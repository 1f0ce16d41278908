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
import { useSharedNotice } from "./failed-loads";

export const Loading = ({ children }: { children: ReactNode }) => (
  <p className="loading" role="status">
    {children}
  </p>
);

interface Props<A> {
  query: EffectAtom<A, FetchError>;
  children: (value: A) => ReactNode;
}

/** Shows a query's last value. It loads here if the server sent none. */
export function Loaded<A>({ query, children }: Props<A>) {
  const state = useAtomValue(query);
  const error = isFailure(state) ? state.error : undefined;
  useSharedNotice(error, useAtomRefresh(query));
  const value = latestValue(state);
  if (value !== undefined) return children(value);
  return <Loading>{error ? "Not loaded" : "Loading…"}</Loading>;
}
