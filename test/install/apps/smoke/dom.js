import { Window } from "happy-dom";

const window = new Window();
globalThis.window = window;
globalThis.navigator ??= window.navigator;
for (const name of ["document", "CustomEvent", "CSSStyleSheet", "HTMLElement"]) {
  globalThis[name] = window[name];
}
