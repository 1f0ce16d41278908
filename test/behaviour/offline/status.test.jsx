import { beforeEach, describe, expect, test } from "vitest";
import { EffectRuntimeProvider, mutation, useAtomMutation } from "#hooks";
import { isCallOf, OfflineBoundary, useOfflineStatus } from "#offline-entry";
import { Fx } from "#programs";
import { renderToString } from "#ui";
import {
  BACKOFF,
  createApp,
  createDevice,
  NETWORK_ERROR,
  openTab,
  pass,
  reconnect,
  settle,
  statusError,
} from "./device.jsx";

let device;
let app;
beforeEach(() => {
  device = createDevice();
  app = createApp();
});

const open = (options) => openTab(app, { hasStatus: true, ...options });
const listed = ({ calls }) => calls.map(({ name, args, state }) => `${name} ${args} ${state._tag}`);

describe("isRestored", () => {
  test("is never true in a frame that lacks the stored calls", async () => {
    app.isOffline = true;
    const tab = await open();
    await tab.write("a", "b");
    const next = await tab.reload();
    expect(next.statuses[0]).toEqual({ isRestored: false, calls: [], waitingOn: undefined });
    expect(next.status.isRestored).toBe(true);
    for (const status of next.statuses.filter(({ isRestored }) => isRestored))
      expect(listed(status)).toEqual(["add a pending", "add b pending"]);
  });

  test("is true once storage has failed", async () => {
    indexedDB.open = () => {
      throw new DOMException("Denied.", "SecurityError");
    };
    expect((await open()).status.isRestored).toBe(true);
  });

  test("is false on a server", () => {
    const Status = () => `${useOfflineStatus().isRestored}`;
    const html = renderToString(
      <EffectRuntimeProvider user="ann">
        <OfflineBoundary name="app">
          <Status />
        </OfflineBoundary>
      </EffectRuntimeProvider>,
    );
    expect(html).toBe("false");
  });
});

describe("calls", () => {
  test("are those of all mutations, listed or not, and each can be told by its mutation", async () => {
    const other = mutation("other", () => Fx.fail(NETWORK_ERROR));
    let run;
    const Other = () => void ([, run] = useAtomMutation(other));
    app.isOffline = true;
    const tab = await open({ boundary: { mutations: [app.add, other] }, children: <Other /> });
    tab.add("a");
    run(1);
    await tab.write("b");
    const ids = tab.status.calls.map(({ id }) => id);
    const next = await tab.reload({ boundary: {}, children: null });
    expect(listed(next.status)).toEqual(["add a pending", "other 1 pending", "add b pending"]);
    expect(next.status.calls.map((call) => isCallOf(call, other))).toEqual([false, true, false]);
    expect(next.status.calls.map(({ id }) => id)).toEqual(ids);
    expect(new Set(ids).size).toBe(3);
  });

  test("keep the order in which they were first made, through retries, tabs and reloads", async () => {
    const [tab, other] = [await open(), await open()];
    app.answer = () => statusError(422);
    await tab.write("a", "b");
    for (const times of [1, 2]) {
      tab.status.calls[0].retry();
      await settle();
      expect(app.attempts.filter((id) => id === "a")).toHaveLength(1 + times);
    }
    for (const each of [other, await tab.reload()])
      expect(listed(each.status)).toEqual(["add a failure", "add b failure"]);
  });

  test("can be discarded, and a second tap discards no other", async () => {
    const tab = await open();
    app.isOffline = true;
    await tab.write("a", "b");
    const [{ discard, retry }, second] = tab.status.calls;
    discard();
    discard();
    retry();
    await settle();
    expect(tab.status.calls).toEqual([second]);
    expect(tab.status.calls[0]).toBe(second);
    expect(await device.storedArgs()).toEqual([["b"]]);
  });

  test("go with their user", async () => {
    const tab = await open();
    app.isOffline = true;
    await tab.write("a");
    tab.store.reset();
    await settle();
    expect(tab.status).toMatchObject({ calls: [], waitingOn: undefined });
    await tab.change({ user: "bob" });
    expect(tab.status).toMatchObject({ isRestored: true, calls: [] });
  });
});

describe("waitingOn", () => {
  test("is the first pending call's latest error, in every tab, until that call has gone", async () => {
    const [tab, other] = [await open(), await open()];
    app.answer = () => NETWORK_ERROR;
    await tab.write("a", "b");
    for (const each of [tab, other]) expect(each.status.waitingOn).toEqual(NETWORK_ERROR);
    app.answer = () => statusError(401);
    await pass(BACKOFF);
    const third = await open();
    for (const each of [tab, other, third]) expect(each.status.waitingOn).toEqual(statusError(401));
    app.answer = undefined;
    await reconnect();
    for (const each of [tab, other, third])
      expect(each.status).toEqual({ isRestored: true, calls: [], waitingOn: undefined });
    expect(await device.stored("wait")).toEqual([]);
  });

  test("stays while the call is tried again", async () => {
    const tab = await open();
    app.answer = () => statusError(503);
    await tab.write("a");
    const seen = tab.statuses.length;
    app.hold();
    await pass(BACKOFF);
    expect(app.attempts).toEqual(["a", "a"]);
    expect(tab.statuses).toHaveLength(seen);
  });
});

test("retry on a waiting call sends it at once, from any tab, and moves nothing", async () => {
  const [tab, other] = [await open(), await open()];
  app.answer = () => ({ ...statusError(429), headers: new Headers({ "retry-after": "3600" }) });
  await tab.write("a", "b");
  app.answer = undefined;
  other.status.calls[0].retry();
  await settle();
  expect(app.attempts).toEqual(["a", "a", "b"]);
});
