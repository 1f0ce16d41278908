import { expect, test } from "vitest";
import { EffectRuntimeProvider } from "#hooks";
import { OfflineBoundary } from "#offline-entry";
import { mount } from "../../support/harness.jsx";
import {
  createApp,
  createDevice,
  openTab,
  reconnect,
  settle,
  statusError,
} from "../offline/device.jsx";
import { columns, openPanel, record } from "./helpers.js";

test("stored calls are listed after a reload, though no component has used their mutation", async () => {
  createDevice();
  const app = createApp();
  const tab = await openTab(app);
  app.isOffline = true;
  await tab.write("stored-a", "stored-b");
  await tab.close();

  mount(
    <EffectRuntimeProvider user="ann" onError={() => {}}>
      <OfflineBoundary name="app" version={1} mutations={[app.add]} />
    </EffectRuntimeProvider>,
  );
  await settle();
  const panel = openPanel("stored-");
  expect(await panel.rows("Calls")).toEqual([
    ['add ("stored-a")', "waiting"],
    ['add ("stored-b")', "waiting"],
  ]);

  const { of } = record();
  const held = app.hold();
  app.isOffline = false;
  await reconnect();
  const states = async () => columns(await panel.rows(), 1).flat();
  expect(await states()).toEqual(["pending", "waiting"]);
  await held[0](statusError(422));
  expect(await states()).toEqual([expect.stringMatching(/^failure .*422/), "pending"]);
  await held[1]();
  expect(await states()).toHaveLength(1);
  expect(of("add")).toEqual(["call", "failure", "close", "call", "success", "close"]);
});
