import { bindEffectAtom } from "../../graph/effect-atom.js";
import { microRuntime } from "../../runtimes/micro.js";
import { microFromAsync } from "../../runtimes/micro-programs.js";
import { withSentInputs } from "../../server/sent-inputs.js";
import type { Hooks } from "../../types/micro.js";

/** Makes an atom that a program loads, once for all its readers. Its value is an `AsyncState`. */
export const effectAtom: Hooks["effectAtom"] = /* @__PURE__ */ withSentInputs(
  /* @__PURE__ */ bindEffectAtom(microRuntime, microFromAsync),
);
