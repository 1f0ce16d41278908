export { createElement, type ReactElement as Element, type ReactNode as Children } from "react";
