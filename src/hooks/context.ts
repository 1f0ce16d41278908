"use client";

import type { ProviderEnv } from "../core/provider-env.js";
import { consoleEnv } from "../core/run.js";
import { createContext } from "../host/render.js";

/** It holds no runtime, so that code which is shared between entries never imports one. */
export const EnvContext = /* @__PURE__ */ createContext<ProviderEnv>(consoleEnv);
