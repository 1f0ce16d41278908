import { inBackground, type Timer } from "../../cache/time.js";
import { History } from "../history.js";
import { createPanel } from "./panel.js";
import { STYLES } from "./styles.js";

/** Ages, readers and values change with no run to say so. */
const TICK_MS = 250;
/** A burst of runs is painted once. */
const AFTER_RUN_MS = 16;

/** The options of `mountInspector`. */
interface InspectorOptions {
  /** Called once the panel's close button has removed it. */
  readonly onClose?: (() => void) | undefined;
}

const showPanel = (onClose: () => void): (() => void) => {
  const host = document.createElement("effect-inspector");
  const root = host.attachShadow({ mode: "open" });
  // A constructed sheet needs no permission from a CSP.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  root.adoptedStyleSheets = [sheet];
  // Outside the body, so that the room which the panel makes is no part of the body's height.
  document.documentElement.append(host);

  let soon: Timer | undefined;
  const history = new History(() => {
    soon ??= setTimeout(() => {
      soon = undefined;
      paint();
    }, AFTER_RUN_MS);
  });
  const { paint, cleanUp } = createPanel(root, history, onClose);
  const ticks = inBackground(setInterval(paint, TICK_MS));

  return () => {
    history.stop();
    clearInterval(ticks);
    clearTimeout(soon);
    cleanUp();
    host.remove();
  };
};

/** Shows a panel of the page's runs, calls and atoms. Gives a function that removes it. */
export const mountInspector = (options?: InspectorOptions): (() => void) => {
  if (!globalThis.document) {
    throw new Error(
      "effect-micro-hooks: mountInspector needs a document. Call it in the browser, as from an effect, or use inspect.",
    );
  }
  let onClose = options?.onClose;
  let hadFocus = document.activeElement as HTMLElement | null;
  // The app may keep this function, which must then keep nothing.
  const remove = (): void => {
    hide?.();
    hide = onClose = undefined;
    hadFocus = null;
  };
  let hide: (() => void) | undefined = showPanel(() => {
    const tellApp = onClose;
    hadFocus?.focus?.({ preventScroll: true });
    remove();
    tellApp?.();
  });
  return remove;
};
