import { beforeEach, describe, expect, test } from "vitest";
import { atom, EffectRuntimeProvider, mutation, useAtomMutation } from "#hooks";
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

describe("a refresh that fails", () => {
  const TIMEOUT = { _tag: "TimeoutError" };
  const refreshWith = async (error, options) => {
    const tab = await open(options);
    app.loadError = error;
    tab.store.invalidate("rows");
    await settle();
    return tab;
  };

  test("for a timeout is hidden, and is in waitingOn until a load works", async () => {
    const tab = await refreshWith(TIMEOUT);
    expect([tab.state._tag, tab.status.waitingOn]).toEqual(["success", TIMEOUT]);
    app.loadError = undefined;
    await pass(30_000);
    expect(tab.status.waitingOn).toBeUndefined();
  });

  test.each([
    ["its reader goes", (tab) => tab.change({ read: atom(1) })],
    ["another failure shows", () => reconnect(Object.assign(app, { loadError: statusError(500) }))],
  ])("leaves waitingOn when %s", async (_name, change) => {
    const tab = await refreshWith(TIMEOUT);
    await change(tab);
    expect(tab.status.waitingOn).toBeUndefined();
  });

  test("gives way in waitingOn to a call's error", async () => {
    const tab = await refreshWith(TIMEOUT);
    app.answer = () => statusError(401);
    await tab.write("a");
    expect(tab.status.waitingOn).toEqual(statusError(401));
  });

  const isUnreachable = (error) => error.isDown;
  test.each([
    ["a 403", statusError(403), false, undefined, "failure"],
    ["a 503", statusError(503), false, undefined, "failure"],
    ["an unknown error", "odd", true, undefined, "failure"],
    ["an unknown error", "odd", false, undefined, "success"],
    ["an error that the app does not name", "odd", false, isUnreachable, "failure"],
    ["an error that the app names", { isDown: true }, true, isUnreachable, "success"],
    ["one with a status", { isDown: true, status: 500 }, true, isUnreachable, "failure"],
  ])("with %s (%j) when onLine is %s", async (_name, error, onLine, isUnreachable, tag) => {
    navigator.onLine = onLine;
    const tab = await refreshWith(error, { boundary: { isUnreachable } });
    expect(tab.state._tag).toBe(tag);
    expect(tab.status.waitingOn).toEqual(tag === "success" ? error : undefined);
  });

  test("shows if isUnreachable throws, which is reported", async () => {
    const tab = await refreshWith("odd", { boundary: { isUnreachable: (error) => error.a.b } });
    expect([tab.state._tag, tab.reported]).toEqual(["failure", [expect.any(TypeError)]]);
  });
});

test("a call waits on an error that isUnreachable names, and retryWhile hears that it would", async () => {
  const retryWhile = (error, byDefault) => byDefault || error === "expired";
  app = createApp({ mutationOptions: { retryWhile } });
  const tab = await open({ boundary: { isUnreachable: (error) => error === "down" } });
  const errors = ["down", "expired", NETWORK_ERROR, "refused"];
  app.answer = () => errors[app.attempts.length - 1];
  await tab.write("a");
  for (const error of errors.slice(0, 3)) {
    expect(tab.status.waitingOn).toEqual(error);
    await pass(BACKOFF);
  }
  expect(listed(tab.status)).toEqual(["add a failure"]);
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
