import { bindInfiniteAtom } from "../../features/pages/define.js";
import { effectRuntime } from "../../runtimes/effect.js";
import { effectFromAsync } from "../../runtimes/effect-programs.js";
import { withSentInputs } from "../../server/sent-inputs.js";
import type { Hooks } from "../../types/effect.js";

/** Makes an effect atom of an endless list's pages, for `useInfiniteAtom`. */
export const infiniteAtom: Hooks["infiniteAtom"] = /* @__PURE__ */ withSentInputs(
  /* @__PURE__ */ bindInfiniteAtom(effectRuntime, effectFromAsync),
);
