import * as Context from "effect/Context";
import { Activity } from "react";
import { expect, test } from "vitest";
import { EffectRuntimeProvider, success, useEffectCallback, useEffectResult } from "#hooks";
import { Fx } from "#programs";
import { READS } from "../support/every-hook.js";
import { flush, gate, mount, resource } from "../support/harness.jsx";
import { gates, inOrder } from "../support/observe.js";

/** Mounts a hook and its provider inside an Activity. */
const mountTab = async (useHook, { services, mode = "visible" } = {}) => {
  const tab = {};
  const Probe = () => {
    tab.current = useHook();
    return null;
  };
  const tree = (mode) => (
    <Activity mode={mode}>
      <EffectRuntimeProvider services={services}>
        <Probe />
      </EffectRuntimeProvider>
    </Activity>
  );
  const { rerender } = mount(tree(mode));
  tab.turn = (mode) => {
    rerender(tree(mode));
    return flush();
  };
  await flush();
  return tab;
};

test.each(READS)("hiding interrupts $name, and showing runs it again", async ({ useHook }) => {
  const log = [];
  const build = () => inOrder(resource(log, "feed"), gate().program);
  const tab = await mountTab(() => useHook({ build }));
  tab.current.start?.();
  await flush();
  await tab.turn("hidden");
  expect(log).toEqual(["open feed", "close feed"]);
  await tab.turn("visible");
  expect(log).toEqual(["open feed", "close feed", "open feed"]);
});

test("a tab that starts hidden runs nothing until it shows", async () => {
  const load = gate();
  const tab = await mountTab(() => useEffectResult(load.program, []), { mode: "hidden" });
  expect(load.starts).toBe(0);
  await tab.turn("visible");
  await load.succeed(1);
  expect(tab.current[0]).toEqual(success(1));
});

test("a tab that shows again keeps its value while it refreshes, on live services", async () => {
  const log = [];
  const loads = gates();
  let runs = 0;
  const services = inOrder(resource(log, "api"), Fx.succeed(Context.empty()));
  const program = Fx.suspend(() => loads[runs++].program);
  const tab = await mountTab(() => useEffectResult(program, []), { services });
  await loads[0].succeed("old");
  await tab.turn("hidden");
  await tab.turn("visible");
  expect(tab.current[0]).toEqual({ ...success("old"), refreshing: true });
  await loads[1].succeed("new");
  expect(tab.current[0]).toEqual(success("new"));
  expect(log).toEqual(["open api", "close api", "open api"]);
});

test("a write finishes while hidden, and its result shows afterwards", async () => {
  const save = gate();
  const tab = await mountTab(() => useEffectCallback(() => save.program));
  tab.current[1]();
  await tab.turn("hidden");
  await save.succeed(1);
  await tab.turn("visible");
  expect([save.starts, tab.current[0]]).toEqual([1, success(1)]);
});
