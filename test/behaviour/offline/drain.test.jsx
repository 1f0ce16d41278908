import { expect, test } from "vitest";
import { mutation } from "#hooks";
import { Fx } from "#programs";
import { createApp, createDevice, openTab, reconnect } from "./device.jsx";

test("a tab that cannot be given the replies loads once for a queue of calls", async () => {
  createDevice();
  const app = createApp();
  class Reply {}
  const { send } = app;
  app.add = mutation("add", (id) => Fx.map(send(id), () => new Reply()), {
    optimistic: (update, id) =>
      update(app.rows, (rows) => (rows.includes(id) ? rows : [...rows, id])),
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
  expect(app.loads).toBe(1);
});
