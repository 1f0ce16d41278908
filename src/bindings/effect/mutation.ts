import { bindMutation } from "../../features/mutations/mutation.js";
import { effectRuntime } from "../../runtimes/effect.js";
import type { Hooks } from "../../types/effect.js";

/** Makes a named write whose calls all components share. Run it with `useAtomMutation`. */
export const mutation: Hooks["mutation"] = /* @__PURE__ */ bindMutation(effectRuntime);
