import { batch, enqueue } from "../cache/batch.js";
import { Cache, type Entry, type StoreState } from "../cache/cache.js";
import { isQuery } from "../cache/kinds.js";
import { createVisit, type Generation, leave } from "../core/generation.js";
import { later } from "../core/later.js";
import { IDLE } from "../core/state.js";
import type { Provided } from "../hooks/context.js";
import type { NextPage } from "./loads.js";
import { resetWatchers } from "./reset-watchers.js";

/** Stops a cache's effect atoms until each has a new reader, and resolves once they have closed. */
export const halt = (cache: Cache): Promise<unknown> =>
  batch(() => {
    cache.letGo();
    const closing = [...cache.kept].filter(isQuery).map((entry) => {
      const { isRunning } = entry;
      // So that none starts again, or changes, on seeing an input stop.
      entry.node?.retireInputs();
      entry.cached = undefined;
      entry.release();
      if (!entry.listeners.size && !entry.readerCount) entry.evict();
      else if (isRunning) entry.show(IDLE);
      return Promise.all([entry.run?.stop(), (entry as NextPage).pagesClosed]);
    });
    return Promise.all(closing);
  });

/**
 * Has a generation's user leave. Gives the next generation, which has the same services and `user`,
 * but a new visit and a new identity.
 */
export const afterReset = (generation: Generation): Generation => {
  const visit = (generation.visit.next = createVisit());
  leave(generation.visit);
  return { ...generation, visit, identity: {} };
};

/**
 * React does not subscribe anew if the render after a reset finds the value that it had. Such a reader
 * still listens to its old entry, which therefore passes on the new one's changes until it is released.
 */
const relayToStragglers = (old: Cache, { cache }: StoreState): void => {
  const relays = new Map<Entry, () => void>();
  old.extensions.push({ hear: (event, entry) => event === "release" && relays.get(entry)?.() });
  for (const entry of old.kept) {
    if (!entry.reading || !entry.listeners.size) continue;
    const relay = (): void => entry.notify();
    const successor = cache.entryOf(entry.atom);
    relays.set(entry, successor.listen(relay, true));
    // It may have changed since that render.
    relay();
  }
};

/** Gives a store a new cache. Whatever listens to the old one hears, and moves to the new. */
export const replaceCache = (store: StoreState, env: Generation): void => {
  const old = store.cache;
  store.cache = new Cache(env, old.owner);
  store.cache.hasMounted = old.hasMounted;
  store.cache.isEnded = old.isEnded;
  old.isEnded = old.isReplaced = true;
  for (const entry of old.kept) enqueue(entry);
  halt(old);
  // Last in the queue, so that the renders which the listeners ask for come first.
  enqueue({ notify: () => later(() => relayToStragglers(old, store)) });
};

/**
 * Starts the hooks beneath a generation's provider afresh, and gives the provider's new context
 * value. The generation may be an earlier one of the same visit. If its user has left, this does
 * nothing.
 */
export const resetProvider = ({ provider, visit }: Generation): Provided | undefined => {
  const task = provider?.task;
  if (task?.view.generation.visit !== visit) return;
  task.show({ ...task.view, generation: afterReset(task.view.generation) });
  return task.view;
};

export const reset = (store: StoreState): void =>
  batch(() => {
    const { cache } = store;
    if (store.resetAll) store.resetAll();
    else if (!cache.env.provider) replaceCache(store, afterReset(cache.env));
    else {
      const provided = resetProvider(cache.env);
      // The two stores differ if the handle is from before new services. That handle must go on
      // reaching plain atoms, so its store gets a new cache too.
      for (const each of new Set(provided && [provided.store ?? store, store]))
        replaceCache(each, (provided as Provided).generation);
    }
    for (const watcher of resetWatchers) watcher(store.cache, store.cache.env.user);
  });
