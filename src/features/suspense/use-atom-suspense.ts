"use client";

import { readLive, snapshotIn, subscribeComponent, useStore } from "../../cache/use-atom-value.js";
import { inDevelopment } from "../../core/development.js";
import { later } from "../../core/later.js";
import type { Outcome } from "../../core/runtime.js";
import { type AsyncState, PENDING, type Pending } from "../../core/state.js";
import { markDelivered, reportUndelivered } from "../../core/undelivered.js";
import { useDebugValue } from "../../hooks/use-debug-value.js";
import { useSyncExternalStore } from "../../host/external-store.js";
import { useLifetime } from "../../host/hooks.js";
import { useMemo } from "../../host/render.js";
import { useMayBeOnServer } from "../../host/server.js";
import type { Atom } from "../../types/atoms.js";
import { awaitedResults, lastWoken, Wait } from "./wait.js";
import { waitsIn } from "./waits.js";

/**
 * Gives an atom's value, suspending until there is one. A failure is thrown to the boundary. With
 * `keepPrevious`, a reload or a failure that has a `previous` value goes on showing that.
 */
export const useAtomSuspense = <A, E>(
  atom: Atom<AsyncState<A, E>>,
  options?: { readonly keepPrevious?: boolean | undefined },
): A => {
  const provided = useStore();
  const { store, generation, preview } = provided;
  const { cache } = store;
  const entry = cache.entryOf(atom);
  const mayBeOnServer = useMayBeOnServer();
  const keepPrevious = options?.keepPrevious;
  const keeps = (outcome: unknown): boolean => !!keepPrevious && "previous" in Object(outcome);
  /** This reader shows no sign of a failure that it keeps. By then any other has taken it. */
  const reportKept = (outcome: unknown): void => {
    if (keeps(outcome)) later(() => reportUndelivered(outcome));
  };
  const [subscribe, getSent] = useMemo(() => {
    let sent: Outcome<A, E> | undefined;
    return [
      (onChange: () => void) => {
        const hear = (): void => {
          reportKept(entry.value);
          onChange();
        };
        return subscribeComponent(entry, hear, !!sent || awaitedResults.has(entry.value));
      },
      (): Outcome<A, E> => {
        for (const snapshot of [snapshotIn(provided), cache.streamedSnapshot])
          if (snapshot && sent?._tag !== "success") sent = snapshot.entryOf(atom).read();
        if (sent?._tag === "success") return sent;
        // With no provider, a server's cache would be every request's.
        return generation.provider ? entry.read() : PENDING;
      },
    ] as const;
  }, [entry, keepPrevious]);
  const getLive = (): Outcome<A, E> => {
    const live = readLive(store, entry, preview);
    if (!keeps(live)) markDelivered(live);
    return live;
  };
  const read = useSyncExternalStore(subscribe, getLive, getSent);
  useDebugValue(read);
  const waitOf = () => waitsIn(cache).get(entry) as Wait | undefined;
  useLifetime(() => {
    const wait = waitOf();
    lastWoken.delete(atom);
    // A microtask later, the other readers of this commit have subscribed too. The wait may be the
    // only one left: Preact mounts a reader, and unmounts it again if a sibling is still suspended.
    if (wait) later(() => entry.readerCount > 1 && wait.end());
    reportKept(read);
  }, [entry, read]);

  inDevelopment(() => {
    if (read?._tag) return;
    throw new Error(
      "effect-micro-hooks: useAtomSuspense needs an atom whose value is an AsyncState. Read other atoms with useAtomValue.",
    );
  });
  const wait = waitOf();
  if (wait) wait.silentBeats = 0;
  const outcome = ((read._tag !== "success" && wait?.result) || read) as typeof read;
  if (keeps(outcome)) return (outcome as Pending<A>).previous as A;
  if (outcome._tag === "success") return outcome.value;
  if ("error" in outcome) {
    wait?.endAfterThrow();
    throw outcome.error;
  }
  if (wait?.result) throw new Error("useAtomSuspense: the atom was skipped or interrupted.");
  if (mayBeOnServer && !generation.provider)
    throw new Error(
      "useAtomSuspense on a server needs an EffectRuntimeProvider, with a `store` for each request.",
    );
  // Where `window` has no events, only this shows that the store is an app's, and not a request's.
  if (!mayBeOnServer && !cache.isLongLived) cache.hasMounted = true;
  // A wait that has delivered its failure must not end the retry that has begun since.
  if (wait?.hasThrown) wait.end();
  throw (waitOf() ?? new Wait(entry, generation)).suspend();
};
