import * as Context from "effect/Context";
import { beforeEach, describe, expect, test } from "vitest";
import {
  BACKOFF,
  createApp,
  createDevice,
  mountTab,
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

const openTabs = async (count) => {
  const tabs = Array.from({ length: count }, () => mountTab(app));
  await settle();
  return tabs;
};

describe("tabs of one user", () => {
  test("list the same calls, and send each once, in order", async () => {
    const tabs = await openTabs(3);
    app.isOffline = true;
    for (const [index, id] of ["a", "b", "c", "d"].entries()) await tabs[index % 3].write(id);
    for (const tab of tabs) {
      expect(tab.rows).toEqual(["a", "b", "c", "d"]);
      expect(tab.listed()).toEqual(["a pending", "b pending", "c pending", "d pending"]);
    }
    app.isOffline = false;
    app.rowsOf("ann").push("theirs");
    await reconnect();
    expect(app.arrived).toEqual(["a", "b", "c", "d"]);
    for (const [index, tab] of tabs.entries()) {
      expect(tab).toMatchObject({ rows: ["theirs", "a", "b", "c", "d"], calls: [], reported: [] });
      expect(tab.writing.value).toBe(`saved ${"dbc"[index]}`);
    }
  });

  test("agree on an order for calls that they make at once", async () => {
    const [one, two] = await openTabs(2);
    app.isOffline = true;
    one.add("a");
    await two.write("b");
    const order = (await device.storedArgs()).flat();
    for (const tab of [one, two]) {
      expect(tab.rows).toEqual(order);
      expect(tab.calls.map(({ args }) => args[0])).toEqual(order);
    }
  });

  test("another takes over when the sender closes", async () => {
    const [one, two] = await openTabs(2);
    app.hold();
    await one.write("a", "b");
    app.answer = undefined;
    await one.close();
    expect(app.arrived).toEqual(["a", "b"]);
    expect(two).toMatchObject({ rows: ["a", "b"], calls: [] });
  });

  test("share a failure, and two retries send it once", async () => {
    const tabs = await openTabs(2);
    app.answer = () => statusError(422);
    await tabs[0].write("a");
    expect(tabs[1]).toMatchObject({ rows: [], calls: [{ state: { error: { status: 422 } } }] });
    app.answer = undefined;
    for (const tab of tabs) tab.calls[0].retry();
    await pass(1000);
    expect(app.arrived).toEqual(["a"]);
    for (const tab of tabs) expect(tab).toMatchObject({ rows: ["a"], calls: [] });
  });

  test("a discard in one stops the other's request", async () => {
    const [one] = await openTabs(1);
    const held = app.hold();
    await one.write("a");
    const two = await openTab(app);
    two.calls[0].discard();
    await settle();
    await held[0]();
    expect(app.arrived).toEqual([]);
    expect(one).toMatchObject({ rows: [], calls: [], writing: { _tag: "idle" } });
  });

  test.each(["late", "lost"])("send nothing twice when their news is %s", async (fate) => {
    const [one, two] = await openTabs(2);
    const held = app.hold();
    await one.write("a");
    device.heldNews = [];
    app.answer = undefined;
    await held[0]();
    await two.write("b");
    if (fate === "late") for (const deliver of device.heldNews.splice(0)) deliver();
    await settle();
    await pass(1000);
    await pass(1000);
    expect(app.arrived).toEqual(["a", "b"]);
    expect(two).toMatchObject({ rows: ["a", "b"], calls: [] });
  });

  test("an old tab leaves a name that it does not know to the tab that made the call", async () => {
    const old = await openTab(app, { boundary: { mutations: [] } });
    const fresh = await openTab(app);
    app.isOffline = true;
    navigator.onLine = false;
    await fresh.write("a");
    for (let round = 0; round < 12; round++) await pass(BACKOFF);
    navigator.onLine = true;
    app.isOffline = false;
    await reconnect();
    await pass(BACKOFF);
    expect(app.arrived).toEqual(["a"]);
    expect([old.calls, fresh.calls]).toEqual([[], []]);
  });

  test("and fails it in the end if that tab has closed", async () => {
    const old = await openTab(app, { boundary: { mutations: [] } });
    const fresh = await openTab(app);
    app.hold();
    await fresh.write("a");
    await fresh.close();
    for (let round = 0; round < 10; round++) await pass(BACKOFF);
    expect(old.listed()).toEqual(["a failure"]);
  });

  test("a boundary of another name is apart", async () => {
    const one = await openTab(app);
    const two = await openTab(app, { user: "bob", boundary: { name: "other" } });
    app.isOffline = true;
    await one.write("a");
    expect([one.otherUsers, two.calls]).toEqual([[], []]);
  });
});

describe("users", () => {
  const queueAsAnn = async () => {
    app.rowsOf("ann").push("secret");
    const tab = await openTab(app);
    await pass(1000);
    app.isOffline = true;
    await tab.write("a");
    app.isOffline = false;
    return tab;
  };

  test("a change deletes the values, and the calls wait for their user", async () => {
    const tab = await queueAsAnn();
    app.cookie = "bob";
    await tab.change({ user: "bob" });
    await tab.write("b");
    await pass(BACKOFF);
    expect(tab).toMatchObject({ rows: ["b"], calls: [], reported: [] });
    expect(JSON.stringify(await device.stored("value"))).not.toContain("secret");
    app.cookie = "ann";
    await tab.change({ user: "ann" });
    expect(app.data).toEqual({ ann: ["secret", "a"], bob: ["b"] });
    expect(tab).toMatchObject({ reported: [], otherUsers: [] });
  });

  test("a change interrupts the call in flight, which stays stored", async () => {
    const tab = await openTab(app);
    const held = app.hold();
    const done = tab.add("a");
    await settle();
    await tab.change({ user: null });
    await held[0]();
    expect(await done).toEqual({ _tag: "idle" });
    expect(app.arrived).toEqual([]);
    expect(await device.storedArgs()).toEqual([["a"]]);
    expect(tab.reported).toEqual([]);
  });

  test("after reset, nothing of theirs is sent, shown or saved until they come back", async () => {
    const tab = await queueAsAnn();
    app.cookie = "bob";
    app.rowsOf("bob").push("bob's");
    tab.store.reset();
    await reconnect();
    await tab.change({ provider: { services: Context.empty() } });
    await pass(BACKOFF);
    expect(tab).toMatchObject({ rows: ["bob's"], calls: [], reported: [] });
    expect(app.arrived).toEqual([]);
    expect(await device.stored("value")).toEqual([]);
    app.cookie = "ann";
    await tab.reload();
    expect(app.rowsOf("ann")).toEqual(["secret", "a"]);
  });

  test("reset stops their other tabs too", async () => {
    const tab = await queueAsAnn();
    app.isOffline = true;
    const other = await openTab(app);
    tab.store.reset();
    await settle();
    app.isOffline = false;
    await reconnect();
    await pass(BACKOFF);
    expect(app.arrived).toEqual([]);
    expect(other.otherUsers).toEqual([null]);
    expect(await device.stored("value")).toEqual([]);
  });

  test("a page that opens as someone else shows and sends nothing of theirs", async () => {
    const tab = await queueAsAnn();
    app.cookie = "bob";
    const next = await tab.reload({ user: "bob" });
    expect(next.shown.flat()).not.toContain("secret");
    expect(next.calls).toEqual([]);
    expect(app.arrived).toEqual([]);
  });

  test.each(["bob", null])(
    "a page that opens as %s deletes the last user's values, and keeps their calls",
    async (user) => {
      const tab = await queueAsAnn();
      expect(JSON.stringify(await device.stored("value"))).toContain("secret");
      app.cookie = user;
      await tab.reload({ user });
      expect(JSON.stringify(await device.stored("value"))).not.toContain("secret");
      expect(await device.storedArgs()).toEqual([["a"]]);
    },
  );

  test("a page that opens as a user keeps the values of whoever was signed out", async () => {
    app.rowsOf("ann").push("public");
    const tab = await openTab(app, { user: null });
    await pass(1000);
    app.isOffline = true;
    const anns = await tab.reload({ user: "ann" });
    expect((await anns.reload({ user: null })).rows).toEqual(["public"]);
  });

  test('null is not the user "null"', async () => {
    app.isOffline = true;
    const tab = await openTab(app, { user: null });
    await tab.write("a");
    await tab.change({ user: "null" });
    expect(tab.calls).toEqual([]);
    await tab.change({ user: null });
    expect(tab.listed()).toEqual(["a pending"]);
  });

  test.each([false, true])(
    "a tab stops when another opens as someone else, and goes on when one opens as its user. News lost: %s",
    async (losesNews) => {
      const tab = await queueAsAnn();
      device.losesNews = losesNews;
      app.cookie = "bob";
      app.rowsOf("bob").push("bob's");
      const bobs = await openTab(app);
      await tab.write("b");
      await reconnect();
      tab.store.invalidate("rows");
      await pass(BACKOFF);
      await pass(BACKOFF);
      expect(app.arrived).toEqual([]);
      expect(tab.otherUsers).toEqual(["bob"]);
      const saved = await device.stored("value");
      expect(JSON.stringify(saved.filter(([key]) => key[1] === '"ann"'))).not.toContain("bob");

      device.losesNews = false;
      app.cookie = "ann";
      await mountTab(app).close();
      await bobs.change({ user: "ann" });
      await pass(BACKOFF);
      expect(app.rowsOf("ann")).toEqual(["secret", "a", "b"]);
    },
  );

  test("of two tabs that open at once as different users, the later one sends", async () => {
    const [ann, bob] = ["ann", "bob"].map((user) => mountTab(app, { user }));
    await settle();
    await ann.write("a");
    await bob.write("b");
    expect(app.arrived).toEqual(["b"]);
    expect([ann.otherUsers, bob.otherUsers]).toEqual([["bob"], []]);
  });
});
