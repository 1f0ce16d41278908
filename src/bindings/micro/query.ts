import { bindQuery } from "../../cache/query.js";
import { microRuntime } from "../../runtimes/micro.js";
import type { Hooks } from "../../types/micro.js";

/** Makes a cached request, with one value for each set of arguments. Read it with `useAtomValue`. */
export const query: Hooks["query"] = /* @__PURE__ */ bindQuery(microRuntime);
