"use client";

import { inDevelopment } from "../core/development.js";
import { later } from "../core/later.js";
import { createIsland } from "../hooks/island.js";
import { createElement } from "../host/element.js";
import { WidgetContext } from "./context.js";
import { type ComponentType, createRoot } from "./root.js";
import { styleEdits } from "./styles/edits.js";
import { createSheet } from "./styles/sheet.js";
import type { StylesOption, Widget, WidgetHost } from "./types.js";
import { keepTypedKey } from "./typing.js";

/**
 * The window that shows `node`. A `<template>`'s content has none, nor has a frame's former page,
 * though Firefox leaves that its `defaultView`.
 */
export const windowOf = ({ ownerDocument }: Element): typeof window | null =>
  ownerDocument.location && ownerDocument.defaultView;

/**
 * One life of a widget, from its first `update` until it is destroyed, crashes or loses its window.
 * It needs an `update` after each move to another document.
 *
 * It renders and unmounts in a microtask, so the page may call it from anywhere: from its own
 * render, or from a listener for an event that the widget emits while it commits.
 */
export const createInstance = <P extends object>(
  shadow: ShadowRoot,
  component: ComponentType<P>,
  styles: StylesOption["styles"],
  onEnd: (crashed: boolean) => void,
): Widget<P> => {
  const host = shadow.host as HTMLElement;
  const island = createIsland();
  const widget: WidgetHost = {
    host,
    emit(name, detail) {
      host.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
    },
  };
  // `removeEventListener` would throw on a frame that has gone on to another origin.
  const listeners = new AbortController();
  const { signal } = listeners;
  let props: P;
  let scheduled: boolean;
  let destroyed: boolean;
  let crashed: boolean;
  let sheet: CSSStyleSheet;

  // Kept, because jsdom takes the global away before it disconnects a closing window's elements.
  const home = document;
  // A UI library leaves listeners and state on its container, so each life has one of its own.
  const container = shadow.appendChild(home.createElement("div"));
  container.style.display = "contents";

  for (const type of ["keydown", "keypress", "keyup"] as const) {
    host.addEventListener(type, keepTypedKey, { signal });
  }

  // A frame that is removed or navigated disconnects nothing. The page may yet move the widget out
  // in a listener of its own, or return from the browser's cache, so look afterwards.
  const onPageHide = (): unknown => setTimeout(() => windowOf(host) || destroy());

  const destroy = (): void => {
    if (destroyed) return;
    destroyed = true;
    // This removes it. React could not unmount in a page whose frame has gone to another origin.
    home.adoptNode(container);
    listeners.abort();
    shadow.adoptedStyleSheets &&= shadow.adoptedStyleSheets.filter((other) => other !== sheet);
    onEnd(crashed);
    later(() => {
      render(null);
      island.end();
    });
  };

  const crash = (error: unknown): void => {
    console.error(error);
    if (crashed) return;
    crashed = true;
    destroy();
    widget.emit("widget-error", error);
  };

  const render = createRoot(container, crash);

  const followDocument = (): void => {
    const view = windowOf(host);
    view?.addEventListener("pagehide", onPageHide, { signal });
    // A move to another document drops the sheet. jsdom draws nothing, and has no adopted sheets.
    if (styles && view && shadow.adoptedStyleSheets?.includes(sheet) === false) {
      sheet = createSheet(styles, view);
      shadow.adoptedStyleSheets = [...shadow.adoptedStyleSheets, sheet];
    }
  };

  inDevelopment(() => {
    const edits = styleEdits[host.localName];
    const restyle = (): void => {
      styles = edits?.redefined?.styles;
      shadow.adoptedStyleSheets &&= shadow.adoptedStyleSheets.filter((other) => other !== sheet);
      followDocument();
    };
    if (edits?.redefined) styles = edits.redefined.styles;
    edits?.listeners.add(restyle);
    signal.addEventListener("abort", () => edits?.listeners.delete(restyle));
  });

  const flush = (): void => {
    scheduled = false;
    if (destroyed) return;
    try {
      followDocument();
      render(
        island.wrap(
          createElement(WidgetContext.Provider, { value: widget }, createElement(component, props)),
        ),
      );
    } catch (error) {
      crash(error);
    }
  };

  return {
    update(changes) {
      props = { ...props, ...changes };
      if (!scheduled) later(flush);
      scheduled = true;
    },
    destroy,
  };
};
