import { bindInfiniteQuery } from "../../features/pages/define.js";
import { microRuntime } from "../../runtimes/micro.js";
import type { Hooks } from "../../types/micro.js";

/** Makes a cached endless list, with pages for each set of arguments. Read it with `useInfiniteAtom`. */
export const infiniteQuery: Hooks["infiniteQuery"] =
  /* @__PURE__ */ bindInfiniteQuery(microRuntime);
