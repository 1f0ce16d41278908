"use client";

import { readLive, subscribeComponent } from "../../cache/use-atom-value.js";
import { snapshotIn, useStore } from "../../cache/use-store.js";
import { inDevelopment } from "../../core/development.js";
import { later } from "../../core/later.js";
import type { Outcome } from "../../core/runtime.js";
import { type AsyncState, PENDING, type Pending } from "../../core/state.js";
import { markDelivered, reportUndelivered } from "../../core/undelivered.js";
import { useDebugValue } from "../../hooks/use-debug-value.js";
import { useSyncExternalStore } from "../../host/external-store.js";
import { useLifetime } from "../../host/hooks.js";
import { useMemo } from "../../host/render.js";
import { isKnownServerRender } from "../../host/server.js";
import type { Atom } from "../../types/atoms.js";
import { awaitedResults, startWait, waits } from "./wait.js";

const FAILURE_WINDOW_MS = 50;

/** How often each entry's failure has been thrown, since a reader of it last mounted. */
const throws = /* @__PURE__ */ new WeakMap<object, number>();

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
  let mayBeOnServer = isKnownServerRender();
  const keepPrevious = options?.keepPrevious;
  const keeps = (outcome: unknown): boolean => !!keepPrevious && "previous" in Object(outcome);
  /**
   * With `keepPrevious`, this reader hides a failure. So the failure is reported, unless another
   * reader has shown it within a microtask.
   */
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
    const live = readLive(entry, preview);
    if (!keeps(live)) markDelivered(live);
    return live;
  };
  const read = useSyncExternalStore(subscribe, getLive, () => {
    // React asks for this only on a server and while it hydrates.
    mayBeOnServer = true;
    return getSent();
  });
  useDebugValue(read);
  useLifetime(() => {
    throws.delete(entry);
    // A microtask later, the other readers of this commit have subscribed too. The wait may be the
    // only one left: Preact mounts a reader, and unmounts it again if a sibling is still suspended.
    later(() => entry.readerCount > 1 && waits.get(entry)?.end());
    reportKept(read);
  }, [entry, read]);

  inDevelopment(() => {
    if (read?._tag) return;
    throw new Error(
      "effect-micro-hooks: useAtomSuspense needs an atom whose value is an AsyncState. Read other atoms with useAtomValue.",
    );
  });
  const wait = waits.get(entry);
  if (wait) wait.silentBeats = 0;
  const outcome = ((read._tag !== "success" && wait?.result) || read) as typeof read;
  if (keeps(outcome)) return (outcome as Pending<A>).previous as A;
  if (outcome._tag === "success") return outcome.value;
  if ("error" in outcome) {
    if (wait && !wait.hasThrown && !wait.result) {
      // React renders once more before it commits an error, and the failure must be there for that.
      // If the window proves too short for a slow render, the next few are longer.
      const count = throws.get(entry) ?? 0;
      throws.set(entry, (count + 1) % 4);
      wait.hasThrown = true;
      markDelivered(outcome);
      setTimeout(wait.end, FAILURE_WINDOW_MS * 4 ** count);
    }
    throw outcome.error;
  }
  if (mayBeOnServer && (wait?.result || !generation.provider)) {
    inDevelopment(() => {
      throw new Error(
        wait?.result
          ? "effect-micro-hooks: useAtomSuspense's atom was skipped or interrupted, so a server has no value to render."
          : "effect-micro-hooks: useAtomSuspense on a server needs an EffectRuntimeProvider above its Suspense boundary, with a `store` for each request.",
      );
    });
    throw new Error("useAtomSuspense: the atom was skipped, or has no provider.");
  }
  // Where `window` has no events, only this shows that the store is an app's, and not a request's.
  if (!mayBeOnServer && !cache.isLongLived) cache.hasMounted = true;
  // A wait that has delivered its failure must not end the retry that has begun since.
  if (wait?.hasThrown) wait.end();
  throw (waits.get(entry) ?? startWait(entry, generation)).suspend();
};
