import type { Success } from "../core/state.js";

/**
 * For a value that came in a text, and that no mark vouches for: when it was loaded, by the server's
 * clock. Offline storage reads it, so that an old page does not overwrite a later value. The clocks may
 * disagree, so a stamp may be a reason to load, and never a reason not to.
 */
export const sentStamps = /* @__PURE__ */ new WeakMap<Success<unknown>, number>();
