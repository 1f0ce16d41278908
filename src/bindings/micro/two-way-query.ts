import { bindTwoWayQuery } from "../../features/pages/define-two-way.js";
import { microRuntime } from "../../runtimes/micro.js";
import type { Hooks } from "../../types/micro.js";

/**
 * Makes a cached endless list that can start in the middle, grow at both ends and drop far pages.
 * Read it with `useInfiniteAtom`.
 */
export const twoWayQuery: Hooks["twoWayQuery"] = /* @__PURE__ */ bindTwoWayQuery(microRuntime);
