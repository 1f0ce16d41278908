import { expect, test } from "vitest";
import { greet } from "./app.js";
import { Component } from "./preact.js";

test("the app greets, and preact/compat has not patched Preact", async () => {
  expect(await greet()).toBe("Hello, widget");
  expect(Component.prototype).not.toHaveProperty("isReactComponent");
  await import("preact/compat");
  expect(Component.prototype).toHaveProperty("isReactComponent");
});
