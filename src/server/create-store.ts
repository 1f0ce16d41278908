import type { WithStore } from "../cache/use-store.js";
import { createRootGeneration, type UserId } from "../core/generation.js";
import { reportTo } from "../core/report.js";
import type { Report, Runtime } from "../core/runtime.js";
import { type Recipe, SharedServices } from "../core/services.js";
import type { Attachable } from "../hooks/provider.js";
import { createHandle, internals } from "../store/handle.js";
import { OwnedCaches } from "../store/owned-caches.js";
import { halt } from "../store/reset.js";
import type { OwnedStore } from "../types/atoms.js";
import { takeSnapshot } from "./snapshots.js";

interface Options extends Recipe {
  readonly user?: UserId;
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** A server's log has no screen beside it, so it says which atom has failed. */
const log: Report = (error, key) =>
  key === undefined
    ? console.error(error)
    : console.error("The atom with the key %s has failed:", JSON.stringify(key), error);

export const bindCreateStore =
  (builder: Runtime) =>
  (options: Options = {}): OwnedStore => {
    const { user } = options;
    if (user != null && typeof user !== "string")
      throw new TypeError("createStore: `user` must be a string or null. Pass the user's id.");
    let fallback = log;
    const report = reportTo(
      () => options.onError,
      (error, key) => fallback(error, key),
    );
    const services =
      options.services || options.runtime || options.layer
        ? new SharedServices(builder, { report }, options, report)
        : undefined;
    const caches = new OwnedCaches({ ...createRootGeneration(), report, services, user });

    const store: Omit<OwnedStore, symbol> & Attachable = {
      ...createHandle(() => caches),
      dispose: async () => {
        caches.closeToNewcomers();
        await Promise.all(caches.all.map(halt));
      },
      attachTo: (given) => {
        const provided = given as WithStore;
        if (provided.store) return;
        fallback = provided.generation.report;
        provided.store = caches.claim(provided.generation);
        takeSnapshot(provided.store.cache);
      },
    };
    internals.set(store, {
      cache: () => caches.cache,
      cacheForPayload: () => caches.cacheForPayload(),
    });
    return store as typeof store & OwnedStore;
  };
