import { bindQuery } from "../../cache/query.js";
import { effectRuntime } from "../../runtimes/effect.js";
import type { Hooks } from "../../types/effect.js";

/** Makes a cached request, with one value for each set of arguments. Read it with `useAtomValue`. */
export const query: Hooks["query"] = /* @__PURE__ */ bindQuery(effectRuntime);
