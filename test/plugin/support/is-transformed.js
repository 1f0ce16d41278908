// Without this, the behaviour suite could pass on an Effect that the plugin never saw.
import * as Context from "effect/Context";
import * as Fn from "effect/Function";
import { expect, inject, test } from "vitest";
import { withoutParentLayers } from "../../../dist/react/runtimes/effect-layers.js";

test("this project runs on a transformed Effect and library", () => {
  const isEffect4 = inject("setup").kind === "effect-4";
  expect(Fn).toHaveProperty("dual2");
  expect(String(withoutParentLayers).includes("provideContext")).toBe(isEffect4);
  if (isEffect4) return;
  expect(Symbol.for("effect/Stream") in Context.GenericTag("Api")).toBe(!inject("microOnly"));
});
