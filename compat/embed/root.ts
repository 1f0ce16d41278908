"use client";

// All that widgets need from Preact. It stands in for `src/embed/root.ts`.
import { Component, type ComponentChildren, createElement, render } from "preact";

export type { ComponentType } from "preact";

class Boundary extends Component<{ onError: (error: unknown) => void }> {
  override componentDidCatch(error: unknown): void {
    // Preact takes an error as handled only if the boundary asks to render again.
    this.setState({});
    this.props.onError(error);
  }
  override render(): ComponentChildren {
    return this.props.children;
  }
}

/**
 * Gives a function that renders into `container`, and unmounts for good when given `null`.
 * Whatever the tree throws, even while it unmounts, goes to `onError`.
 *
 * The boundaries are never unmounted, because Preact 11 runs passive cleanups a frame later. There
 * are two, because one that is rendering after an error lets the next error pass.
 */
export const createRoot =
  (container: Element, onError: (error: unknown) => void) =>
  (children: ComponentChildren): void =>
    render(
      createElement(Boundary, { onError }, createElement(Boundary, { onError }, children)),
      container,
    );
