import * as Context from "effect/Context";
import { expect, test } from "vitest";
import { success, useEffectResult } from "#hooks";
import { Fx, makeTag, service } from "#programs";
import { renderToString } from "#ui";
import { gate, mountHook, setup } from "../support/harness.jsx";

const VERSIONS = {
  "react-19": /^19\./,
  "react-18": /^18\.3\./,
  "react-oldest": /^18\.0\.0$/,
  "preact-11": /^11\./,
  "preact-10": /^10\.29\./,
  "preact-oldest": /^10\.19\.1$/,
  "effect-3": /^3\.22\./,
  "effect-3-oldest": /^3\.11\.2$/,
  "effect-4": /^4\.2\./,
  "effect-4-oldest": /^4\.0\.0$/,
};

test("the project runs on the versions that it names", async () => {
  const ui = await (setup.library === "react"
    ? import("react/package.json")
    : import("preact/package.json"));
  expect(ui.version).toMatch(VERSIONS[setup.ui]);
  expect((await import("effect/package.json")).version).toMatch(VERSIONS[setup.effect]);
});

test("the hooks, the renderers and the programs share those installs", async () => {
  const Name = makeTag("Name");
  const load = gate();
  const useName = () =>
    useEffectResult(
      Fx.flatMap(load.program, () => service(Name)),
      [],
    )[0];
  const Tag = () => useName()._tag;
  expect(renderToString(<Tag />)).toBe("pending");

  const hook = await mountHook(useName, { provider: { services: Context.make(Name, "Ada") } });
  await load.succeed();
  expect(hook.current).toEqual(success("Ada"));
});
