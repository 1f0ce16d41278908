export type { ReactElement as Element, ReactNode as Children } from "react";
export { Component, createElement } from "./react.js";
