import { expect, test } from "vitest";
import { mutation } from "#hooks";
import { Fx } from "#programs";
import { createApp, createDevice, openTab, reconnect } from "./device.jsx";

test("a tab that cannot be given the replies loads once for a queue of calls", async () => {
  createDevice();
  const app = createApp();
  class Reply {}
  const { callback, options } = app.add;
  app.add = mutation("add", (id) => Fx.map(callback(id), () => new Reply()), {
    optimistic: options.optimistic,
    confirmed: () => {},
  });
  const tabs = [await openTab(app), await openTab(app)];
  app.isOffline = true;
  await tabs[0].write("a", "b", "c", "d");
  app.isOffline = false;
  app.loads = 0;
  await reconnect();
  expect(tabs.map(({ rows }) => rows)).toEqual([
    ["a", "b", "c", "d"],
    ["a", "b", "c", "d"],
  ]);
  // Reconnecting may load each tab's list once more.
  expect(app.loads).toBeLessThanOrEqual(3);
});
