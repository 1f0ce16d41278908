import { bindInfiniteQuery } from "../../features/pages/define.js";
import { effectRuntime } from "../../runtimes/effect.js";
import type { Hooks } from "../../types/effect.js";

/** Makes a cached endless list, with pages for each set of arguments. Read it with `useInfiniteAtom`. */
export const infiniteQuery: Hooks["infiniteQuery"] =
  /* @__PURE__ */ bindInfiniteQuery(effectRuntime);
