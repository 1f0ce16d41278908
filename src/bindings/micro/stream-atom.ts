import { bindStreamAtom } from "../../features/stream-atom.js";
import { microRuntime } from "../../runtimes/micro.js";
import { microFromAsync } from "../../runtimes/micro-programs.js";
import { withSentInputs } from "../../server/sent-inputs.js";
import type { Hooks } from "../../types/micro.js";

/** Makes an effect atom that follows a program's emits, with one run for all its readers. */
export const streamAtom: Hooks["streamAtom"] = /* @__PURE__ */ withSentInputs(
  /* @__PURE__ */ bindStreamAtom(microRuntime, microFromAsync),
);
