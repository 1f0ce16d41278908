import * as Context from "effect/Context";
import { beforeEach, describe, expect, test, vi } from "vitest";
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

const messages = (tab) => tab.reported.map(({ message }) => message);
const STORAGE_FAILED = "IndexedDB is blocked or full, so data is kept only in memory.";
const CALL_UNSTORED = 'IndexedDB is blocked or full, so a call of "add" is kept only in memory.';

describe("what cannot be read", () => {
  const call = { format: 1, name: "add", args: ["x"], place: 1 };
  test.each([
    ["a later format", { ...call, format: 2 }],
    ["text", "{"],
    ["null", null],
    ["no place", { ...call, place: undefined }],
    ["no arguments", { ...call, args: 5 }],
    ["a damaged failure", { ...call, failure: { headers: 5 } }],
  ])("a call of %s is reported once and kept, and others go on", async (_name, record) => {
    const unreadable = [["call", '"ann"', "x"], record];
    await device.seed([unreadable, [["call", '"ann"', "y"], { ...call, args: ["a"] }]]);
    const tab = await openTab(app);
    await tab.write("b");
    await tab.change({ user: "bob" });
    expect(app.arrived).toEqual(["a", "b"]);
    expect(messages(tab)).toEqual([expect.stringContaining("damaged, or from a later release")]);
    expect(await device.stored("call")).toEqual([unreadable]);
  });

  test("damaged keys hold nothing up", async () => {
    await device.seed([
      ["user", { not: "a name" }],
      [["call", '"ann"'], call],
      [["call", '"ann"', 5, "more"], call],
      [["value", '"ann"', 5], 5],
    ]);
    const tab = await openTab(app);
    await tab.write("a");
    expect(app.arrived).toEqual(["a"]);
    expect(tab.caught).toEqual([]);
    expect(await device.stored("call")).toHaveLength(2);
  });

  test.each([[{ format: 2, value: ["x"] }], [null], ["{"]])(
    "a value of %o is reported, and the query loads",
    async (record) => {
      await device.seed([[["value", '"ann"', '["rows"]'], record]]);
      const tab = await openTab(app);
      expect(tab.rows).toEqual([]);
      expect(messages(tab)).toEqual([expect.stringContaining("damaged, or from a later release")]);
    },
  );

  test("a stored call whose patch now throws is reported, and still sent", async () => {
    const bug = new Error("bug");
    const optimistic = () => {
      throw bug;
    };
    app = createApp({ mutationOptions: { optimistic } });
    await device.seed([[["call", '"ann"', "x"], call]]);
    const tab = await openTab(app);
    expect(app.arrived).toEqual(["x"]);
    expect(tab).toMatchObject({ reported: [bug], caught: [] });
  });
});

describe("blocked storage", () => {
  const denied = () => {
    throw new DOMException("Denied.", "SecurityError");
  };
  test.each([
    ["is missing", undefined, [expect.stringContaining("needs IndexedDB")]],
    ["throws", { open: denied }, [STORAGE_FAILED, CALL_UNSTORED, CALL_UNSTORED, CALL_UNSTORED]],
    [
      "never answers",
      { open: () => ({}) },
      [STORAGE_FAILED, CALL_UNSTORED, CALL_UNSTORED, CALL_UNSTORED],
    ],
  ])(
    "IndexedDB %s: all works in memory, and that is reported",
    async (_name, indexedDB, reports) => {
      vi.stubGlobal("indexedDB", indexedDB);
      if (!indexedDB) vi.stubGlobal("IDBKeyRange", undefined);
      const tab = await openTab(app);
      await pass(5000);
      await pass(5000);
      app.answer = (id) => (id === "a" ? statusError(422) : NETWORK_ERROR);
      await tab.write("a", "b", "c");
      expect(tab.rows).toEqual(["b", "c"]);
      app.answer = undefined;
      await reconnect();
      tab.calls[0].retry();
      await pass(BACKOFF);
      expect(app.arrived).toEqual(["b", "c", "a"]);
      expect(messages(tab)).toEqual(reports);
      for (const { name } of tab.reported) expect(name).toBe("OfflineStorageError");
    },
  );

  test("without Web Locks, calls are still sent, with one report", async () => {
    navigator.locks = undefined;
    const tab = await openTab(app);
    await tab.write("a");
    await tab.write("b");
    expect(app.arrived).toEqual(["a", "b"]);
    expect(messages(tab)).toEqual([expect.stringContaining("Use HTTPS")]);
  });

  test("deleting the database is not held up, and an open tab still sends its calls", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a");
    await new Promise((resolve) => {
      indexedDB.deleteDatabase("effect-micro-hooks:app").onsuccess = resolve;
    });
    await tab.write("b");
    app.isOffline = false;
    await reconnect();
    expect(app.arrived).toEqual(["a", "b"]);
  });
});

describe("full storage", () => {
  const refuseBig = (record) => record.args?.[0] === "big";

  test("no call overtakes one that did not fit, in any tab", async () => {
    const tab = await openTab(app);
    await openTab(app);
    device.refuses = refuseBig;
    app.isOffline = true;
    await tab.write("a", "big", "b");
    expect(await device.storedArgs()).toEqual([["a"]]);
    app.isOffline = false;
    await reconnect();
    await pass(BACKOFF);
    expect(app.arrived).toEqual(["a", "big", "b"]);
    expect(messages(tab)).toEqual([CALL_UNSTORED, CALL_UNSTORED]);
  });

  test("calls are stored once there is room, and a second filling is reported too", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    device.refuses = refuseBig;
    await tab.write("big", "a");
    device.refuses = undefined;
    await pass(BACKOFF);
    expect(await device.storedArgs()).toEqual([["big"], ["a"]]);
    device.refuses = refuseBig;
    await tab.write("big");
    expect(messages(tab)).toEqual([CALL_UNSTORED, CALL_UNSTORED, CALL_UNSTORED]);
  });

  test("a call that has failed in memory holds nothing back, and is stored once it fits", async () => {
    const tab = await openTab(app);
    device.refuses = refuseBig;
    app.answer = (id) => (id === "big" ? statusError(413) : NETWORK_ERROR);
    await tab.write("big", "a");
    await pass(BACKOFF);
    expect(await device.storedArgs()).toEqual([["a"]]);
    device.refuses = undefined;
    await pass(BACKOFF);
    expect((await tab.reload()).listed()).toEqual(["big failure", "a pending"]);
  });

  test("a failure that cannot be stored is not sent again, until it is retried", async () => {
    const tab = await openTab(app);
    const held = app.hold();
    await tab.write("a");
    device.refuses = () => true;
    app.answer = undefined;
    await held[0](statusError(422));
    await tab.write("b");
    expect(app.attempts).toEqual(["a", "b"]);
    tab.calls[0].retry();
    await settle();
    expect(app.arrived).toEqual(["b", "a"]);
  });

  test("calls that are only in memory outlast a change of services", async () => {
    const tab = await openTab(app);
    device.refuses = () => true;
    app.isOffline = true;
    await tab.write("a");
    app.isOffline = false;
    await tab.change({ provider: { services: Context.empty() } });
    expect(app.arrived).toEqual(["a"]);
  });

  test("a new user can send, and the last one's tab stops", async () => {
    const ann = await openTab(app);
    device.refuses = () => true;
    const bob = await openTab(app, { user: "bob" });
    await ann.write("a");
    await bob.write("b");
    expect(app.arrived).toEqual(["b"]);
  });

  test("a call that was only in memory is reported when its user leaves", async () => {
    const tab = await openTab(app);
    app.isOffline = true;
    device.refuses = refuseBig;
    await tab.write("a", "big");
    await tab.change({ user: "bob" });
    expect(messages(tab)).toEqual([CALL_UNSTORED, expect.stringMatching(/"add" .*lost/)]);
  });
});
