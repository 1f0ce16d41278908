import { inDevelopment } from "../core/development.js";
import { createRootGeneration, type UserId } from "../core/generation.js";
import { later } from "../core/later.js";
import { reportTo } from "../core/report.js";
import type { Report, Runtime } from "../core/runtime.js";
import { type Recipe, SharedServices } from "../core/services.js";
import type { Attachable } from "../hooks/provider.js";
import { createHandle, internals } from "../store/handle.js";
import { OwnedCaches } from "../store/owned-caches.js";
import { halt } from "../store/reset.js";
import type { OwnedStore } from "../types/atoms.js";
import { requestMarks, wellFormed } from "./marks.js";
import { takeSnapshot } from "./snapshots.js";

interface Options extends Recipe {
  readonly user?: UserId;
  readonly mark?: string | null | undefined;
  readonly onError?: ((error: unknown) => void) | undefined;
}

/** A server's log has no screen beside it, so it says which atom has failed. */
const log: Report = (error, key) =>
  key === undefined
    ? console.error(error)
    : console.error("The atom with the key %s has failed:", JSON.stringify(key), error);

/** What Next.js throws from `fetch` to give up a prerender. It has taken note by then, and nothing is wrong. */
const ENDS_PRERENDER = [
  "DYNAMIC_SERVER_USAGE",
  "HANGING_PROMISE_REJECTION",
  "NEXT_PRERENDER_INTERRUPTED",
];

/**
 * The services of a store that has a `layer`. They stay built between loads, or each of a router's
 * prefetches would open the layer's connections anew.
 */
class LastingServices extends SharedServices {
  #isKept = false;

  override hold(): void {
    if (!this.#isKept) super.hold();
    this.#isKept = true;
    super.hold();
  }

  /** Has them released after their last run, and built again for a later one. */
  letGo(): Promise<unknown> | undefined {
    if (!this.#isKept) return;
    this.#isKept = false;
    return this.release();
  }
}

export const bindCreateStore =
  (builder: Runtime) =>
  (options: Options = {}): OwnedStore => {
    const { user, mark } = options;
    if (user != null && typeof user !== "string")
      throw new TypeError("createStore: `user` must be a string or null. Pass the user's id.");
    inDevelopment(() => {
      if (mark == null || typeof mark === "string") return;
      throw new TypeError(
        "createStore: `mark` must be a string. Pass the cookie's value, as in cookies.get(MARK_COOKIE)?.value.",
      );
    });
    let fallback = log;
    const handle = reportTo(
      () => options.onError,
      (error, key) => fallback(error, key),
    );
    const report: Report = (error, key) => {
      if (!ENDS_PRERENDER.includes(Object(error).digest)) handle(error, key);
    };
    const lasting: LastingServices | undefined = options.layer
      ? new LastingServices(builder, { report }, options, (error) => {
          // So that the next load builds it again. It may have failed while `hold` is under way.
          later(() => lasting?.letGo());
          report(error);
        })
      : undefined;
    const services =
      lasting ??
      (options.services || options.runtime
        ? new SharedServices(builder, { report }, options, report)
        : undefined);
    const caches = new OwnedCaches({ ...createRootGeneration(), report, services, user });
    requestMarks.set(caches, wellFormed(mark));

    const store: Omit<OwnedStore, symbol> & Attachable = {
      ...createHandle(() => caches),
      dispose: async () => {
        caches.closeToNewcomers();
        await Promise.all([...caches.all.map(halt), lasting?.letGo()]);
      },
      attachTo: (provided) => {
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
