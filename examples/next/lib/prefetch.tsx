import {
  type AsyncState,
  type Atom,
  createStore,
  dehydrate,
  type FetchError,
  HydrationBoundary,
  MARK_COOKIE,
} from "effect-micro-hooks";
import { cookies } from "next/headers";
import { notFound } from "next/navigation";
import { connection } from "next/server";
import type { ReactNode } from "react";
import { isNotFound } from "./api";
import { currentSession } from "./session";

interface Props {
  queries: Atom<AsyncState<unknown, FetchError>>[];
  children: ReactNode;
}

/** Loads queries on the server, and gives their values to the browser's store. */
export async function Prefetch({ queries, children }: Props) {
  // Next.js ends a prerender by rejecting its fetches, which a query would report as a failure.
  await connection();
  // Leave the mark out if these queries may be answered by a cache that a write does not clear.
  const mark = (await cookies()).get(MARK_COOKIE)?.value;
  const store = createStore({ ...(await currentSession()), mark });
  try {
    const states = await Promise.all(queries.map(store.prefetch));
    if (states.some(isNotFound)) notFound();
    return <HydrationBoundary state={dehydrate(store)}>{children}</HydrationBoundary>;
  } finally {
    await store.dispose();
  }
}
