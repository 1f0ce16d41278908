import { bindEffectAtom } from "../../graph/effect-atom.js";
import { effectRuntime } from "../../runtimes/effect.js";
import { effectFromAsync } from "../../runtimes/effect-programs.js";
import { withSentInputs } from "../../server/sent-inputs.js";
import type { Hooks } from "../../types/effect.js";

/** Makes an atom that a program loads, once for all its readers. Its value is an `AsyncState`. */
export const effectAtom: Hooks["effectAtom"] = /* @__PURE__ */ withSentInputs(
  /* @__PURE__ */ bindEffectAtom(effectRuntime, effectFromAsync),
);
