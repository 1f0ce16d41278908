import type { JSX } from "preact";

export { type ComponentChildren as Children, createElement } from "preact";
export type Element = JSX.Element;
