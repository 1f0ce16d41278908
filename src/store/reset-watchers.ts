import type { Cache } from "../cache/cache.js";
import type { UserId } from "../core/generation.js";

/** What must forget a user at `store.reset()` and lies outside any cache, as storage does. */
export const resetWatchers = /* @__PURE__ */ new Set<(cache: Cache, user: UserId) => void>();
