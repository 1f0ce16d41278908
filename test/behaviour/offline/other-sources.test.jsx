// Stored values beside a server's, and beside another query's of the same name.
import { beforeEach, describe, expect, test } from "vitest";
import { HydrationBoundary, latestValue, query, useAtomValue } from "#hooks";
import { Fx } from "#programs";
import { useLayoutEffect } from "#ui";
import { gate } from "../../support/harness.jsx";
import { createApp, createDevice, NETWORK_ERROR, openTab, pass, settle } from "./device.jsx";

let device;
let app;
beforeEach(() => {
  device = createDevice();
  app = createApp();
});

const storedUnder = async (name) =>
  (await device.stored("value")).filter(([key]) => key[2] === name).map(([, { value }]) => value);

describe("a server's text", () => {
  let title;
  let loads;
  const note = query(
    "note",
    () => Fx.suspend(() => (++loads && app.isOffline ? Fx.fail(NETWORK_ERROR) : Fx.succeed(title))),
    { staleTime: 3_600_000 },
  );

  /** A page that was made at `madeAt` is opened, after a write has stored "saved". */
  const openPage = async (value, madeAt, isOffline) => {
    const tab = await openTab(app, { read: note() });
    await pass(1000);
    tab.store.update(note, () => (title = "saved"));
    await pass(1000);
    app.isOffline = isOffline;
    loads = 0;
    const shown = [];
    const Note = () => {
      const state = useAtomValue(note());
      useLayoutEffect(
        () => void (shown.at(-1) === latestValue(state) || shown.push(latestValue(state))),
      );
      return state._tag;
    };
    const about = { clock: madeAt, atoms: [{ at: 0 }] };
    const state = JSON.stringify({ version: 1, atoms: [{ key: ["note"], value }], about });
    const children = (
      <HydrationBoundary state={state}>
        <Note />
      </HydrationBoundary>
    );
    const next = await tab.reload({ read: app.rows(), children });
    await pass(1000);
    return { shown, tag: next.container.textContent, stored: await storedUnder('["note"]') };
  };
  beforeEach(() => void (title = "first"));

  test.each([false, true])("that is older never overwrites it. Offline: %s", async (isOffline) => {
    const page = await openPage("first", Date.now() + 500, isOffline);
    expect(page).toEqual({ shown: ["first", "saved"], tag: "success", stored: ["saved"] });
    expect(loads).toBe(1);
  });

  test("that is newer is stored, with no load", async () => {
    const page = await openPage("theirs", Date.now() + 1500);
    expect([page, loads]).toEqual([{ shown: ["theirs"], tag: "success", stored: ["theirs"] }, 0]);
  });

  test("that is equal costs no load, whatever the clocks say", async () => {
    const page = await openPage("saved", Date.now() - 60_000);
    expect([page, loads]).toEqual([{ shown: ["saved"], tag: "success", stored: ["saved"] }, 0]);
  });
});

test("two queries of one name are reported, and neither shows a stored value", async () => {
  const invoices = query("list", () => Fx.succeed("invoices"));
  const loading = gate();
  const orders = query("list", () => loading.program);
  const tab = await openTab(app, { read: invoices() });
  await pass(1000);
  tab.shown.length = 0;
  await tab.change({ read: orders() });
  await loading.succeed("orders");
  await pass(1000);
  expect(new Set(tab.shown)).toEqual(new Set([undefined, "orders"]));
  expect(tab.reported.map(String)).toEqual([expect.stringContaining('named "list"')]);
  expect(await storedUnder('["list"]')).toEqual([]);
});

test("prefetch with acceptStale gives the stored value before the load ends, and it stays stored", async () => {
  await (await openTab(app, { read: query("slow", () => Fx.succeed("old"))() })).close();
  const slow = query("slow", () => gate().program);
  const tab = await openTab(app);
  const done = tab.store.prefetch(slow(), { acceptStale: true });
  await settle();
  expect(await done).toMatchObject({ value: "old" });
  await pass(1000);
  expect(await storedUnder('["slow"]')).toEqual(["old"]);
});
