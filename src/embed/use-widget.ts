"use client";

import { useContext } from "../host/render.js";
import { WidgetContext } from "./context.js";
import type { WidgetHost } from "./types.js";

/** The element that this widget lives in, and `emit`, which sends an event to the page. */
export const useWidget = (): WidgetHost => {
  const widget = useContext(WidgetContext);
  if (widget) return widget;
  throw new Error(
    process.env.NODE_ENV !== "production"
      ? "effect-micro-hooks: useWidget was called outside a widget. Render this component through defineWidget or mountWidget."
      : "useWidget outside a widget",
  );
};
