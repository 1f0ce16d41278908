// The panel lies over the foot of the window, so the page gets as much room again to scroll into.
import { element } from "./dom.js";

export interface Room {
  /** Follows the height of the page and of the panel. */
  readonly measure: () => void;
  readonly remove: () => void;
}

/** The room is out of the page's flow, so that it suits any layout and changes none. */
export const makeRoomFor = (panel: HTMLElement): Room => {
  const spacer = element("div", "room");
  panel.after(spacer);
  // With this sheet, a field that takes the focus scrolls clear of the panel, and the page can lift
  // what it has fixed there.
  const sheet = new CSSStyleSheet();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  let lastHeight: number | undefined;

  return {
    measure: () => {
      const { body, scrollingElement } = document;
      if (!body) return;
      const height = panel.offsetHeight;
      // With no doctype, the body's `scrollHeight` is the document's, and so would count the spacer.
      const bodyHeight = scrollingElement === body ? body.offsetHeight : body.scrollHeight;
      const pageEnd = body.getBoundingClientRect().top + scrollY + bodyHeight;
      spacer.style.height = `${Math.ceil(pageEnd + height)}px`;
      if (height !== lastHeight)
        sheet.replaceSync(
          `:root { scroll-padding-bottom: ${height}px; --effect-inspector-height: ${height}px; }`,
        );
      lastHeight = height;
    },
    remove: () => {
      document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
    },
  };
};
