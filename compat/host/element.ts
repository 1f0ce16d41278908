import type { JSX } from "preact";

export { Component, type ComponentChildren as Children, createElement } from "preact";
export type Element = JSX.Element;
