import { bindInfiniteAtom } from "../../features/pages/define.js";
import { microRuntime } from "../../runtimes/micro.js";
import { microFromAsync } from "../../runtimes/micro-programs.js";
import { withSentInputs } from "../../server/sent-inputs.js";
import type { Hooks } from "../../types/micro.js";

/** Makes an effect atom of an endless list's pages, for `useInfiniteAtom`. */
export const infiniteAtom: Hooks["infiniteAtom"] = /* @__PURE__ */ withSentInputs(
  /* @__PURE__ */ bindInfiniteAtom(microRuntime, microFromAsync),
);
