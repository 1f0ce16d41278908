import { onTestFinished } from "vitest";
import { inspect, mountInspector } from "#library/inspector.js";
import { elapse } from "../atoms/helpers.jsx";

export { inspect, mountInspector };

/** Records events until the test ends. `of(label)` gives each one's reason, or else its type. */
export const record = () => {
  const events = [];
  const stop = inspect((event) => events.push(event));
  onTestFinished(stop);
  const of = (label) =>
    events.filter((event) => event.label === label).map(({ type, reason }) => reason ?? type);
  const reasons = (label) =>
    events.flatMap((event) => (event.label === label && event.reason) || []);
  return { events, stop, of, reasons };
};

const textsIn = (cell) =>
  [...cell.childNodes]
    .map((child) => (child.nodeType === Node.TEXT_NODE ? child.data.trim() : textsIn(child)))
    .filter(Boolean)
    .join(" ");

/**
 * Mounts the panel, for a test with a fake clock. Other tests' stores may have yet to be collected,
 * so it shows only the rows that match `filter`.
 */
export const openPanel = (filter, options) => {
  const remove = mountInspector(options);
  onTestFinished(remove);
  const root = [...document.querySelectorAll("effect-inspector")].at(-1).shadowRoot;
  const button = (name) =>
    [...root.querySelectorAll("button")].find((found) =>
      (found.getAttribute("aria-label") ?? found.textContent).startsWith(name),
    );
  const setFilter = (text) => {
    const input = root.querySelector("input");
    input.value = text;
    input.dispatchEvent(new Event("input"));
  };
  setFilter(filter);
  /** The text of each cell of each row, once the panel has had time to catch up. */
  const rows = async (tab) => {
    if (tab) button(tab).click();
    await elapse(250);
    return [...root.querySelectorAll("tbody tr")].map((row) => [...row.children].map(textsIn));
  };
  return { root, remove, button, setFilter, rows };
};

export const columns = (rows, ...indexes) => rows.map((row) => indexes.map((index) => row[index]));
