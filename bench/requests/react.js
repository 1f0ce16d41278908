// What a scene's stage needs of React, from the benchmark's own install.
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { onTestFinished } from "vitest";

export { createElement as h, useLayoutEffect } from "react";

export const mount = (element) => {
  const root = createRoot(document.createElement("div"));
  const rerender = (next) => flushSync(() => root.render(next));
  onTestFinished(() => root.unmount());
  rerender(element);
  return { rerender };
};
