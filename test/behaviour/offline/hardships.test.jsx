// What browsers and servers do to a queue: slow and dead connections, cleared storage, frozen tabs.
import * as Context from "effect/Context";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { mutation } from "#hooks";
import { Fx, makeTag, service } from "#programs";
import {
  BACKOFF,
  createApp,
  createDevice,
  mountTab,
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

const fire = (type, target = window) => {
  target.dispatchEvent(new Event(type));
  return settle();
};

/** Gives the connections that are made from now on. `onOpen` may stand in for a request. */
const watchConnections = (onOpen = (open) => open()) => {
  const connections = [];
  const open = indexedDB.open.bind(indexedDB);
  indexedDB.open = (name) =>
    onOpen(() => {
      const request = open(name);
      request.addEventListener("success", () => connections.push(request.result));
      return request;
    });
  return connections;
};

/** Holds back the answer to each request to open, until the result is called. */
const slowToOpen = () => {
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  watchConnections((open) => {
    const slow = {};
    answered.then(() => {
      const request = open();
      for (const handler of ["onupgradeneeded", "onsuccess"])
        request[handler] = () => Object.assign(slow, { result: request.result })[handler]();
    });
    return slow;
  });
  return () => {
    answer();
    return settle();
  };
};

describe("storage that is cleared", () => {
  test.each(["a second tab opens", "its next attempt"])(
    "has its calls stored again when %s, and they are sent",
    async (when) => {
      const tab = await openTab(app);
      app.answer = (id) => (id === "bad" ? statusError(422) : NETWORK_ERROR);
      await tab.write("bad", "a", "b");
      await device.clear();
      await (when === "its next attempt" ? pass(BACKOFF) : openTab(app));
      expect(await device.storedArgs()).toEqual([["bad"], ["a"], ["b"]]);
      await tab.close();
      app.answer = undefined;
      const next = await openTab(app);
      await reconnect();
      expect(app.arrived).toEqual(["a", "b"]);
      expect([next.listed(), tab.reported]).toEqual([["bad failure"], []]);
    },
  );

  test.each([false, true])(
    "has a failed call stored again during a request that hangs. It was full at first: %s",
    async (wasFull) => {
      device.refuses = (_record, key) => wasFull && key === "id";
      const tab = await openTab(app);
      app.answer = (id) => (id === "bad" ? statusError(422) : new Promise(() => {}));
      await tab.write("bad", "a");
      device.refuses = undefined;
      await device.clear();
      expect((await openTab(app)).listed()).toEqual(["bad failure", "a pending"]);
    },
  );

  test("has each call sent once, though two tabs held it", async () => {
    const tabs = [await openTab(app), await openTab(app)];
    app.isOffline = true;
    await tabs[0].write("a");
    await device.clear();
    await tabs[1].write("b");
    app.isOffline = false;
    await reconnect();
    await pass(BACKOFF);
    expect(app.arrived).toEqual(["a", "b"]);
    expect(await device.storedArgs()).toEqual([]);
  });

  test("in the middle of a read does not end the call that was being read", async () => {
    const connections = watchConnections();
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a");
    const connection = connections.find(({ name }) => name === "effect-micro-hooks:app");
    const begin = connection.transaction.bind(connection);
    // The read of the call gets no answer. Any other that is made beside it does.
    connection.transaction = (...args) => {
      const store = begin(...args).objectStore("records");
      const get = store.get.bind(store);
      store.get = (key) => (key[0] === "call" ? {} : get(key));
      return { objectStore: () => store };
    };
    await reconnect();
    await device.clear();
    await pass(5000);
    await pass(1000);
    expect([tab.listed(), await device.storedArgs()]).toEqual([["a pending"], [["a"]]]);
  });

  test("and never answers again, as can happen in Chromium, has its calls reported and sent", async () => {
    const connections = watchConnections();
    const tab = await openTab(app);
    app.isOffline = true;
    await tab.write("a");
    indexedDB.open = () => ({});
    for (const connection of connections) connection.onclose?.();
    await tab.write("b");
    for (let wait = 0; wait < 2; wait++) await pass(5000);
    expect(tab.reported.map(({ message }) => message)).toEqual([
      expect.stringContaining("data is kept only in memory"),
      expect.stringContaining('a call of "add" is kept only in memory'),
    ]);
    app.isOffline = false;
    await reconnect();
    await pass(BACKOFF);
    expect([app.arrived, tab.listed()]).toEqual([["a", "b"], []]);
  });

  test("is not taken for the cause when a call has ended unheard", async () => {
    const [one, two] = [await openTab(app), await openTab(app)];
    app.isOffline = true;
    await one.write("a");
    device.losesNews = true;
    two.calls[0].discard();
    app.isOffline = false;
    await reconnect();
    await pass(1000);
    expect([app.arrived, one.calls, await device.storedArgs()]).toEqual([[], [], []]);
  });
});

describe("a connection", () => {
  test("that dies with no event is opened again", async () => {
    const connections = watchConnections();
    const tab = await openTab(app);
    for (const connection of connections) connection.close();
    app.isOffline = true;
    await tab.write("a");
    expect([await device.storedArgs(), tab.reported]).toEqual([[["a"]], []]);
  });

  test.each(["closes", "stays silent"])("that loses a read and %s is opened again", async (how) => {
    const connections = watchConnections();
    const tab = await openTab(app);
    app.answer = () => statusError(422);
    await tab.write("bad");
    const connection = connections.find(({ name }) => name === "effect-micro-hooks:app");
    const silent = { transaction: { db: connection, commit() {} }, getAllKeys: () => ({}) };
    connection.transaction = () => ({ objectStore: () => silent });
    const listen = vi.spyOn(connection, "addEventListener");
    await reconnect();
    await device.clear();
    if (how === "stays silent") await pass(5000);
    else for (const [, listener] of listen.mock.calls) listener();
    await settle();
    expect([await device.storedArgs(), tab.reported]).toEqual([[["bad"]], []]);
  });

  test("that could not be opened at first is, and takes the calls that waited", async () => {
    await (await openTab(app, { user: null })).close();
    let isBroken = true;
    watchConnections((open) => {
      if (isBroken) throw new DOMException("Internal error.", "UnknownError");
      return open();
    });
    app.isOffline = true;
    const tab = await openTab(app);
    await tab.write("a");
    isBroken = false;
    await pass(BACKOFF);
    expect([await device.storedArgs(), tab.otherUsers]).toEqual([[["a"]], []]);
    app.isOffline = false;
    await reconnect();
    expect(app.arrived).toEqual(["a"]);
  });

  test("that takes 6 seconds holds up a load for 5, and its calls are sent in order", async () => {
    app.isOffline = true;
    const before = await openTab(app);
    await before.write("a");
    await before.change({ user: null });
    await before.close();
    app.isOffline = false;
    app.loads = 0;
    const answer = slowToOpen();
    const tab = await openTab(app);
    await tab.write("b");
    await pass(4999);
    expect(app.loads).toBe(0);
    await pass(1);
    expect(app.loads).toBe(1);
    await pass(1000);
    await answer();
    expect(app.arrived).toEqual(["a", "b"]);
    expect(tab).toMatchObject({ rows: ["a", "b"], reported: [], otherUsers: [] });
  });

  test("that answers after a load has failed still gives the stored value", async () => {
    app.rowsOf("ann").push("old");
    await (await openTab(app)).close();
    app.isOffline = true;
    const answer = slowToOpen();
    const tab = await openTab(app);
    await pass(5000);
    expect(tab.state._tag).toBe("failure");
    await answer();
    expect(tab.state).toEqual({ _tag: "success", value: ["old"] });
  });

  test("that tells of its death only as the next one opens leaves none to block a deletion", async () => {
    const name = "effect-micro-hooks-values:app";
    let dead;
    const connections = watchConnections((open) => {
      const onclose = dead?.onclose;
      dead = undefined;
      if (onclose) queueMicrotask(onclose);
      return open();
    });
    const tab = await openTab(app);
    await pass(1000);
    dead = connections.find((connection) => connection.name === name);
    dead.close();
    for (const id of ["a", "b"]) {
      await tab.write(id);
      await pass(1000);
    }
    // That is how another tab makes room for a call.
    const outcome = await new Promise((resolve) => {
      const request = indexedDB.deleteDatabase(name);
      request.onsuccess = request.onblocked = ({ type }) => resolve(type);
    });
    expect([outcome, tab.reported]).toEqual(["success", []]);
  });

  test("is open for each database, and no more, after many changes of user", async () => {
    const connections = watchConnections();
    const tab = await openTab(app);
    for (let change = 0; change < 10; change++) await tab.change({ user: `user ${change}` });
    const stillOpen = () =>
      connections.filter((connection) => {
        try {
          return connection.transaction("records");
        } catch {
          return false;
        }
      });
    expect(
      stillOpen()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(["effect-micro-hooks-values:app", "effect-micro-hooks:app"]);
    await tab.close();
    expect(stillOpen()).toEqual([]);
  });
});

test("values are deleted to make room for a call", async () => {
  const tab = await openTab(app);
  await pass(1000);
  let hasValues = true;
  device.onDelete = (store) => (hasValues &&= !store.transaction.db.name.includes("values"));
  device.refuses = () => hasValues;
  app.isOffline = true;
  await tab.write("a", "b");
  expect([await device.storedArgs(), tab.reported]).toEqual([[["a"], ["b"]], []]);
  await pass(1000);
  expect((await tab.crash()).rows).toEqual(["a", "b"]);
});

test("room is made again for a call that still does not fit, but not without end", async () => {
  const tab = await openTab(app);
  await pass(1000);
  const deletions = vi.spyOn(indexedDB, "deleteDatabase");
  app.isOffline = true;
  device.refuses = (record) => record.args && deletions.mock.calls.length < 2;
  await tab.write("a");
  await pass(BACKOFF);
  expect(await device.storedArgs()).toEqual([["a"]]);

  deletions.mockClear();
  device.refuses = (record) => record.args?.[0] === "big";
  await tab.write("big");
  for (let wait = 0; wait < 8; wait++) await pass(BACKOFF);
  expect(deletions).toHaveBeenCalledTimes(4);
});

describe("a tab that is put to sleep", () => {
  test.each([
    ["freeze", "resume", document],
    ["pagehide", "pageshow", window],
  ])("gives up its turn on %s, and goes on at %s", async (sleep, wake, target) => {
    const tab = await openTab(app);
    const signals = [];
    app.answer = (_id, signal) => signals.push(signal) && new Promise(() => {});
    await tab.write("a", "b");
    await fire(sleep, target);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true]);

    app.answer = (id) => id === "c" && NETWORK_ERROR;
    const other = await openTab(app);
    expect(app.arrived).toEqual(["a", "b"]);
    await other.close();
    await tab.write("c");
    await pass(BACKOFF);
    expect(app.attempts).not.toContain("c");
    app.answer = undefined;
    await fire(wake, target);
    expect(app.arrived).toEqual(["a", "b", "c"]);
    expect(tab).toMatchObject({ calls: [], reported: [] });
  });
});

describe.each([true, false])("with a tab in use: %s", (hasFocus) => {
  beforeEach(() => void vi.spyOn(document, "hasFocus").mockReturnValue(hasFocus));

  test.each([120, 30 * 86_400])(
    "a Retry-After of %d seconds holds for all tabs",
    async (seconds) => {
      const tabs = [await openTab(app), await openTab(app), await openTab(app)];
      const headers = new Headers({ "retry-after": `${seconds}` });
      app.answer = () => ({ ...statusError(429), headers });
      await tabs[0].write("a");
      await pass(5000);
      await tabs[1].write("b");
      await reconnect();
      await fire("focus");
      await tabs[0].reload();
      await pass(seconds * 1000 - 6000);
      expect(app.attempts).toEqual(["a"]);
      app.answer = undefined;
      await pass(BACKOFF);
      expect(app.attempts).toEqual(["a", "a", "b"]);
    },
  );

  test("three tabs share one wait between attempts", async () => {
    const tabs = [await openTab(app), await openTab(app), await openTab(app)];
    app.isOffline = true;
    await tabs[0].write("a");
    for (let round = 0; round < 3; round++) await pass(BACKOFF);
    expect(app.attempts).toHaveLength(4);
  });

  test("an old tab never fails a new mutation that another tab is still trying", async () => {
    const legacy = mutation("legacy", () => Fx.sync(() => app.arrived.push("legacy")));
    const old = await openTab({ ...app, add: legacy });
    const fresh = await openTab(app, { boundary: { mutations: [app.add, legacy] } });
    app.answer = () => statusError(503);
    await fresh.write("a");
    await old.write("b");
    for (let round = 0; round < 20; round++) await pass(BACKOFF);
    app.answer = undefined;
    for (let round = 0; round < 2; round++) await pass(BACKOFF);
    expect(app.arrived).toEqual(["a", "legacy"]);
    expect([old.reported, fresh.reported]).toEqual([[], []]);
  });
});

test("after a reset with nobody signed in, a write still waits for the network", async () => {
  const tab = await openTab(app, { user: null });
  app.isOffline = true;
  await tab.write("a");
  tab.store.reset();
  await settle();
  await tab.write("b");
  expect(tab.listed()).toEqual(["a pending", "b pending"]);
  app.isOffline = false;
  await reconnect();
  await pass(1000);
  expect(app.arrived).toEqual(["a", "b"]);
  expect(await device.stored("value")).toHaveLength(1);
});

test("a token app with a name for each user goes on sending when others come and go", async () => {
  const Token = makeTag("Token");
  const sent = [];
  app.add = mutation("add", (id) =>
    Fx.flatMap(service(Token), (token) =>
      app.isOffline ? Fx.fail(NETWORK_ERROR) : Fx.sync(() => sent.push(`${id} as ${token}`)),
    ),
  );
  const as = (user) => ({
    user,
    provider: { services: Context.make(Token, user) },
    boundary: { name: `app:${user}` },
  });
  const [ann, bob] = [mountTab(app, as("ann")), mountTab(app, as("bob"))];
  app.isOffline = true;
  await ann.write("a");
  await bob.write("b");
  await (await openTab(app, as(null))).close();
  app.isOffline = false;
  await reconnect();
  expect(sent.sort()).toEqual(["a as ann", "b as bob"]);
  expect([ann.otherUsers, bob.otherUsers]).toEqual([[], []]);
});

test("with none of a browser's storage or events, as in React Native, there is one report", async () => {
  const missing = ["indexedDB", "IDBKeyRange", "BroadcastChannel", "structuredClone", "crypto"];
  for (const name of missing) vi.stubGlobal(name, undefined);
  vi.stubGlobal("navigator", { userAgent: "" });
  const original = window.addEventListener;
  window.addEventListener = undefined;
  try {
    const tab = await openTab(app);
    app.answer = () => app.attempts.length < 2 && NETWORK_ERROR;
    await tab.write("a");
    await pass(BACKOFF);
    await pass(1000);
    expect(tab).toMatchObject({ rows: ["a"], calls: [], caught: [] });
    expect(tab.reported.map(String)).toEqual([expect.stringContaining("needs IndexedDB")]);
  } finally {
    window.addEventListener = original;
  }
});
