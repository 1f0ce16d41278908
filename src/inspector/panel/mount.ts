import { inBackground, type Timer } from "../../cache/time.js";
import { History } from "../history.js";
import { createPanel } from "./panel.js";
import { STYLES } from "./styles.js";

/** Ages, readers and values change with no run to say so. */
const TICK_MS = 250;
/** A burst of runs is painted once. */
const AFTER_RUN_MS = 16;

const showPanel = (): (() => void) => {
  const host = document.createElement("effect-inspector");
  const root = host.attachShadow({ mode: "open" });
  // A constructed sheet needs no permission from a CSP.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLES);
  root.adoptedStyleSheets = [sheet];

  let soon: Timer | undefined;
  const history = new History(() => {
    soon ??= setTimeout(() => {
      soon = undefined;
      paint();
    }, AFTER_RUN_MS);
  });
  const paint = createPanel(root, history);
  const ticks = inBackground(setInterval(paint, TICK_MS));
  (document.body ?? document.documentElement).append(host);

  return () => {
    history.stop();
    clearInterval(ticks);
    clearTimeout(soon);
    host.remove();
  };
};

/** Shows a panel of the page's runs and atoms, in a shadow root. Gives a function that removes it. */
export const mountInspector = (): (() => void) => {
  if (!globalThis.document) {
    throw new Error(
      "effect-micro-hooks: mountInspector needs a document. Call it in the browser, as from an effect, or use inspect.",
    );
  }
  let remove: (() => void) | undefined = showPanel();
  // The app may keep this function, which must then keep nothing.
  return () => {
    remove?.();
    remove = undefined;
  };
};
