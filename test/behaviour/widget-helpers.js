import { afterEach } from "vitest";
import { defineWidget } from "#embed-entry";
import { flush } from "../support/harness.jsx";

const placed = [];

/** Removes what `place` added. Call it once in each test file. */
export const removePlacedAfterEach = () =>
  afterEach(async () => {
    for (const element of placed.splice(0)) element.remove();
    await flush();
  });

/** A name that no other test has used: the registry of custom elements cannot be emptied. */
export const freshTag = () => `test-${crypto.randomUUID()}`;

/** Adds an element to the page. Its `errors` has the detail of each `widget-error`. */
export const place = (tag, attributes = {}) => {
  const element = document.createElement(tag);
  for (const [name, text] of Object.entries(attributes)) element.setAttribute(name, text);
  element.errors = [];
  element.addEventListener("widget-error", (event) => element.errors.push(event.detail));
  placed.push(element);
  return document.body.appendChild(element);
};

/** Defines a widget under a fresh tag, adds one to the page and lets it render. */
export const show = async (component, options, attributes) => {
  const tag = freshTag();
  defineWidget(tag, component, options);
  const element = place(tag, attributes);
  await flush();
  return element;
};

export const textOf = (element) => element.shadowRoot.textContent;
