"use client";

import { bindUseAtomMutation } from "../../features/mutations/use-atom-mutation.js";
import { effectRuntime } from "../../runtimes/effect.js";
import type { Hooks } from "../../types/effect.js";

/** Runs a write that patches atoms and invalidates tags: gives `[state, run, cancel]`. */
export const useAtomMutation: Hooks["useAtomMutation"] =
  /* @__PURE__ */ bindUseAtomMutation(effectRuntime);
