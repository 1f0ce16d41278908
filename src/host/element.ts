export type { ReactElement as Element, ReactNode as Children } from "react";
export { createElement } from "./react.js";
