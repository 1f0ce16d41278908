import { bindMutation } from "../../features/mutations/mutation.js";
import { microRuntime } from "../../runtimes/micro.js";
import type { Hooks } from "../../types/micro.js";

/** Makes a named write whose calls all components share. Run it with `useAtomMutation`. */
export const mutation: Hooks["mutation"] = /* @__PURE__ */ bindMutation(microRuntime);
