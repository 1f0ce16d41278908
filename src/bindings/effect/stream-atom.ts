import { bindStreamAtom } from "../../features/stream-atom.js";
import { effectRuntime } from "../../runtimes/effect.js";
import { effectFromAsync } from "../../runtimes/effect-programs.js";
import { withSentInputs } from "../../server/sent-inputs.js";
import type { Hooks } from "../../types/effect.js";

/** Makes an effect atom that follows a program's emits, with one run for all its readers. */
export const streamAtom: Hooks["streamAtom"] = /* @__PURE__ */ withSentInputs(
  /* @__PURE__ */ bindStreamAtom(effectRuntime, effectFromAsync),
);
