"use client";

import {
  atom,
  type FetchError,
  isFailure,
  useAtomSet,
  useAtomValue,
  useMutationCalls,
} from "effect-micro-hooks";
import { useLayoutEffect } from "react";
import { explain } from "@/lib/api";
import { postReview } from "@/lib/post-review";
import { Problem } from "./problem";

const failedLoads = atom<{ error: FetchError; retry: () => void }[]>([]);

/** Hands a load's failure to `FailedLoads`, for as long as it lasts and its reader is on show. */
export function useSharedNotice(error: FetchError | undefined, retry: () => void) {
  const setLoads = useAtomSet(failedLoads);
  useLayoutEffect(() => {
    if (!error) return;
    const load = { error, retry };
    setLoads((loads) => [...loads, load]);
    return () => setLoads((loads) => loads.filter((other) => other !== load));
  }, [error, retry, setLoads]);
}

/** One problem tends to fail every load on the page, so they share one notice. */
export function FailedLoads() {
  const loads = useAtomValue(failedLoads);
  const posts = useMutationCalls(postReview);
  if (!loads.length) return null;
  const { error } = loads[0];
  // A pending post will load them again. One that has met the same problem has its own notice.
  if (posts.some(({ state }) => !isFailure(state) || explain(state.error) === explain(error)))
    return null;

  const retryAll = () => {
    for (const { retry } of loads) retry();
  };
  return <Problem lead="Part of this page did not load." error={error} onRetry={retryAll} />;
}
