import { readFileSync } from "node:fs";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { atom, effectAtom, query } from "#hooks";
import { Fx } from "#programs";
import { createApp, createDevice, NETWORK_ERROR, openTab, pass, settle } from "./device.jsx";

const SAVED_AT = 1_800_000_000_000;
const fixture = (name) => JSON.parse(readFileSync(`test/fixtures/${name}.json`, "utf8"));

let device;
let app;
beforeEach(() => {
  device = createDevice();
  app = createApp();
});

const filter = atom("open");
const search = effectAtom(
  (get) =>
    app.isOffline ? get(filter) && Fx.fail(NETWORK_ERROR) : Fx.succeed(`for ${get(filter)}`),
  { key: "search" },
);
const issue = query("issue", () =>
  app.isOffline ? Fx.fail(NETWORK_ERROR) : Fx.succeed({ title: "Seven" }),
);
const seven = issue({ project: "p", id: 7 });

const openOffline = () => {
  vi.setSystemTime(SAVED_AT + 2000);
  app.isOffline = true;
  return openTab(app, { hasStatus: true });
};

const expectFailuresAndValues = async (tab) => {
  const [refused, odd] = tab.status.calls.map(({ state }) => state.error);
  expect(refused).toMatchObject({ _tag: "StatusError", status: 409, message: "HTTP 409" });
  expect([refused instanceof Error, refused.headers.get("etag"), odd]).toEqual([true, "7", "no"]);
  await tab.change({ read: seven });
  expect(tab.rows).toEqual({ title: "Seven" });
  await tab.change({ read: search });
  expect(tab.rows).toBe("for open");
  expect(tab.reported).toEqual([]);
};

describe("what release 0.2.0 stored", () => {
  beforeEach(() => device.seed(fixture("offline-v1").records));

  test("opens", async () => {
    const tab = await openOffline();
    expect(tab.rows).toEqual(["saved", "waiting"]);
    expect(tab.listed()).toEqual(["refused failure", "odd failure", "waiting pending"]);
    await expectFailuresAndValues(tab);
  });

  test("gives way to what is stored later, and goes when its user does", async () => {
    let tab = await openOffline();
    tab.store.update(app.rows, () => ["later"]);
    tab = await tab.reload();
    expect(tab.rows).toEqual(["later", "waiting"]);
    await tab.change({ user: null });
    expect(await device.stored("value")).toEqual([]);
    expect(tab.listed()).toEqual(["signed out pending"]);
  });
});

describe("what release 0.3.0 stores", () => {
  const { calls, values } = fixture("offline-v1-two-databases");

  test("opens", async () => {
    await Promise.all([device.seed(calls.records), device.seedValues(values.records)]);
    const tab = await openOffline();
    expect(tab.rows).toEqual(["saved", "sent", "waiting"]);
    expect(tab.listed()).toEqual(["odd failure", "refused failure", "waiting pending"]);
    expect(tab.status.waitingOn).toMatchObject({ status: 429 });
    expect(app.attempts).toEqual([]);
    await expectFailuresAndValues(tab);
  });

  test("is what is written", async () => {
    vi.setSystemTime(SAVED_AT);
    app.rowsOf("ann").push("saved");
    app = Object.assign(createApp({ mutationOptions: { invalidates: [] } }), { data: app.data });
    const tab = await openTab(app);
    for (const read of [seven, search]) tab.store.subscribe(read, () => {});
    await settle();
    await pass(1000);
    const statusError = (status, headers) =>
      Object.assign(new Error(`HTTP ${status}`), {
        name: "StatusError",
        _tag: "StatusError",
        status,
        headers: new Headers(headers),
      });
    const errors = {
      refused: statusError(409, { etag: "7" }),
      odd: "no",
      waiting: statusError(429, { "retry-after": "60" }),
    };
    app.answer = (id) => errors[id];
    await tab.write("refused", "odd");
    tab.calls[0].retry();
    await settle();
    // With an edit waiting to be saved, the success is not written at once.
    tab.store.set(seven, { title: "Seven" });
    await tab.write("sent", "waiting");

    const written = await device.dump();
    // Ids, places, moments and the random part of a wait differ from run to run.
    const outline = (records) =>
      records
        .map((record) =>
          JSON.stringify(record, (name, part) => (name === "writer" ? part.length : part)),
        )
        .map((text) => text.replace(/\d{20,}|\d+\.\d+/g, "0"))
        .sort();
    expect(written.map(outline)).toEqual([calls.records, values.records].map(outline));
  });
});
