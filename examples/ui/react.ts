// What the examples need from React. They import it as `#ui`.
import { createElement, type ReactNode, StrictMode } from "react";
import { createRoot } from "react-dom/client";

export { useEffect, useId, useLayoutEffect, useRef, useState } from "react";

export type Children = ReactNode;

export const mount = (app: Children, container: Element) =>
  createRoot(container).render(createElement(StrictMode, null, app));
