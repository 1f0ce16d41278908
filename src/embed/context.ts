"use client";

import { createContext } from "../host/render.js";
import type { WidgetHost } from "./types.js";

/** The nearest widget instance. */
export const WidgetContext = /* @__PURE__ */ createContext<WidgetHost | undefined>(undefined);
