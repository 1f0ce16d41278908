import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { RUNS_ALL } from "../support/tiers.mjs";
import { startServer } from "./offline-fixtures/server.js";
import { launchChromium } from "./support/chromium.js";
import { launchFirefox, testsFirefox } from "./support/firefox.js";

const rowsIn = (page) => () => page.evaluate(() => tab.rows);
const callsIn = (page) => () =>
  page.evaluate(() => tab.calls?.map(({ args, state }) => `${args[0]} ${state._tag}`));
const reportedIn = (page) => () => page.evaluate(() => tab.reported);

const write = (page, ...ids) => page.evaluate((ids) => void ids.map((id) => tab.add(id)), ids);
const setCookie = (page, user) =>
  page.evaluate((user) => void Object.assign(document, { cookie: `user=${user}` }), user);

/** Gives a function that counts the stored records of one kind, or those of them that have `field`. */
const storedIn = (page, kind, field) => () =>
  page.evaluate(
    ([kind, field]) =>
      new Promise((resolve) => {
        const opening = indexedDB.open(
          `effect-micro-hooks${kind === "value" ? "-values" : ""}:app`,
        );
        // The page has yet to make it, and looking must not.
        opening.onupgradeneeded = () => opening.transaction.abort();
        opening.onerror = (event) => {
          event.preventDefault();
          resolve(0);
        };
        opening.onsuccess = ({ target: { result: db } }) => {
          const store = db.transaction("records").objectStore("records");
          const all = store.getAll(IDBKeyRange.bound([kind], [kind, []]));
          all.onsuccess = () => resolve(all.result.filter((record) => record[field]).length);
          db.close();
        };
      }),
    [kind, field ?? "format"],
  );

/** A profile of its own and a server, with a first tab that has loaded and saved its list. */
const startDevice = async (browser, prepare) => {
  const server = await startServer();
  const context = await (browser.newContext?.() ?? browser.createBrowserContext());
  onTestFinished(() => context.close());
  const visit = async (page, search = "user=ann") => {
    await page.goto(`${server.origin}/?${search}`);
    await page.waitForFunction(() => window.tab?.add);
    return page;
  };
  const open = async (search) => visit(await context.newPage(), search);

  const page = await context.newPage();
  await page.goto(`${server.origin}/app.js`);
  await setCookie(page, "ann");
  await prepare?.(page, server);
  server.rows.ann = ["old"];
  await visit(page);
  await expect.poll(storedIn(page, "value")).toBe(1);
  return { server, context, page, open, visit };
};

const BROWSERS = [
  ["Chromium", launchChromium],
  ...(testsFirefox ? [["Firefox", launchFirefox]] : []),
];

describe.each(BROWSERS)("%s", (name, launch) => {
  let browser;
  beforeAll(async () => {
    browser = await launch();
  });
  afterAll(() => browser?.close());
  const start = (prepare) => startDevice(browser, prepare);

  test("data and writes, a File among them, outlast offline launches and reach the server", async () => {
    const { server, page, visit } = await start();
    server.isCut = true;
    await write(page, "a");
    await page.evaluate(() => void tab.add("photo", new File(["pixels"], "photo.jpg")));
    await expect.poll(storedIn(page, "call")).toBe(2);
    for (const id of ["b", "c"]) {
      await visit(page);
      await write(page, id);
      await expect.poll(storedIn(page, "call")).toBe(id === "b" ? 3 : 4);
    }
    await expect.poll(rowsIn(page)).toEqual(["old", "a", "photo", "b", "c"]);
    expect(await page.evaluate(() => tab.calls[1].args[1].name)).toBe("photo.jpg");

    server.isCut = false;
    await expect.poll(storedIn(page, "call")).toBe(0);
    expect(server.arrived).toEqual(["a", "photo", "b", "c"]);
    expect(server.bodies.photo.toString()).toBe("pixels");
    expect(await reportedIn(page)()).toEqual([]);
  });

  test("three tabs share one queue, and go on when the sender closes in mid-request", async () => {
    const { server, page, open } = await start();
    const hasArrived = server.hangNext();
    await write(page, "a");
    await hasArrived;
    const [second, third] = [await open(), await open()];
    await write(second, "b");
    await expect.poll(callsIn(third)).toEqual(["a pending", "b pending"]);
    await write(third, "c");
    for (const each of [page, second, third])
      await expect.poll(rowsIn(each)).toEqual(["old", "a", "b", "c"]);

    server.rows.ann.push("theirs");
    await page.close();
    for (const each of [second, third]) {
      await expect.poll(rowsIn(each)).toEqual(["old", "theirs", "a", "b", "c"]);
      expect(await callsIn(each)()).toEqual([]);
    }
    expect(server.arrived).toEqual(["a", "b", "c"]);
  });

  test("three tabs that write at once send one at a time, each in its own order", async () => {
    const { server, context, page, open } = await start();
    const pages = [page, await open(), await open()];
    const idsOf = (index) => Array.from({ length: 20 }, (_, n) => `t${index}n${n}`);
    // Firefox's driver cannot turn the network off, so there the server drops each connection.
    const setOffline = (isOff) =>
      context.setOffline ? context.setOffline(isOff) : (server.isCut = isOff);
    await setOffline(true);
    await Promise.all(pages.map((each, index) => write(each, ...idsOf(index).slice(0, 10))));
    await setOffline(false);
    await Promise.all(
      pages.map(async (each, index) => {
        for (const id of idsOf(index).slice(10)) await write(each, id);
      }),
    );
    for (const each of pages) await expect.poll(callsIn(each)).toEqual([]);
    for (const index of pages.keys())
      expect(server.arrived.filter((id) => id.startsWith(`t${index}`))).toEqual(idsOf(index));
    for (const each of pages) await expect.poll(rowsIn(each)).toEqual(server.rows.ann);
    expect(server.mostAtOnce).toBe(1);
  });

  test("a write whose reply is lost is sent again before the next", async () => {
    const { server, page } = await start();
    server.fate = (id) => !server.arrived.includes(id) && "lose reply";
    await write(page, "a", "b");
    await expect.poll(() => server.arrived).toEqual(["a", "a", "b", "b"]);
    await expect.poll(callsIn(page)).toEqual([]);
    expect(await rowsIn(page)()).toEqual(["old", "a", "b"]);
  });

  test("a reload at each step loses nothing", async () => {
    const { server, page, visit } = await start();
    const reloadAndSee = async (rows, calls) => {
      await visit(page);
      await expect.poll(rowsIn(page)).toEqual(rows);
      await expect.poll(callsIn(page)).toEqual(calls);
    };
    // Stored, in flight, done with no reply, failed, retried, and then done.
    server.isCut = true;
    await write(page, "a");
    await expect.poll(storedIn(page, "call")).toBe(1);
    await reloadAndSee(["old", "a"], ["a pending"]);

    const hasArrived = server.hangNext();
    server.isCut = false;
    await hasArrived;
    server.fate = () => "lose reply";
    await reloadAndSee(["old", "a"], ["a pending"]);
    await expect.poll(() => server.rows.ann).toEqual(["old", "a"]);

    server.fate = (id) => id === "b" && 422;
    await write(page, "b");
    await expect.poll(storedIn(page, "call", "failure")).toBe(1);
    await reloadAndSee(["old", "a"], ["b failure"]);
    expect(await page.evaluate(() => tab.calls[0].state.error.status)).toBe(422);

    server.isCut = true;
    await page.evaluate(() => void tab.calls[0].retry());
    await expect.poll(storedIn(page, "call", "failure")).toBe(0);
    await reloadAndSee(["old", "a", "b"], ["b pending"]);

    // The network goes as the write lands, so the list cannot load again.
    server.fate = () => void (server.isCut = true);
    server.isCut = false;
    await expect.poll(storedIn(page, "call")).toBe(0);
    await reloadAndSee(["old", "a", "b"], []);
    expect(server.rows.ann).toEqual(["old", "a", "b"]);
  });

  test("each user's writes wait for their cookie", async () => {
    const { server, page, open } = await start();
    const other = await open();
    server.isCut = true;
    await write(page, "anns");
    await expect.poll(callsIn(other)).toEqual(["anns pending"]);

    await setCookie(other, "bob");
    await other.evaluate(() => tab.setUser("bob"));
    await expect.poll(() => page.evaluate(() => tab.otherUsers)).toEqual(["bob"]);
    server.isCut = false;
    await write(page, "more");
    await page.evaluate(() => dispatchEvent(new Event("online")));
    await write(other, "bobs");
    await expect.poll(rowsIn(other)).toEqual(["bobs"]);
    await expect.poll(callsIn(other)).toEqual([]);
    expect(server.rows).toEqual({ ann: ["old"], bob: ["bobs"] });

    await setCookie(other, "ann");
    await other.evaluate(() => tab.setUser("ann"));
    await expect.poll(() => server.rows).toEqual({ ann: ["old", "anns", "more"], bob: ["bobs"] });
  });

  test("after a stored value has crashed the page, the next reload recovers", async () => {
    const { server, page, visit } = await start();
    await page.goto(`${server.origin}/app.js`);
    await page.evaluate(
      () =>
        new Promise((resolve) => {
          indexedDB.open("effect-micro-hooks-values:app").onsuccess = ({
            target: { result: db },
          }) => {
            const store = db.transaction("records", "readwrite").objectStore("records");
            const record = { format: 1, version: 1, savedAt: Date.now(), value: [5] };
            store.put(record, ["value", '"ann"', '["rows"]']);
            store.transaction.oncomplete = resolve;
          };
        }),
    );
    const crash = new Promise((resolve) => page.once("pageerror", resolve));
    await page.goto(`${server.origin}/?user=ann`);
    expect((await crash).message).toContain("toUpperCase");
    await visit(page);
    await expect.poll(() => page.evaluate(() => document.body.textContent)).toBe("OLD");
  });

  // Only Chromium lets a test set the quota of a running browser. The chaos test fills Firefox's.
  if (name === "Chromium") {
    test("with the quota used up, writes wait in memory, in order, and each is reported", async () => {
      const { server, page } = await start(async (page, { origin }) => {
        const devtools = await page.context().newCDPSession(page);
        await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: 500_000 });
      });
      server.isCut = true;
      await write(page, "a");
      await page.evaluate(() => {
        const noise = Uint8Array.from({ length: 2_000_000 }, () => Math.random() * 256);
        tab.add("big", new File([noise], "big.jpg"));
        tab.add("b");
      });
      await expect.poll(reportedIn(page)).toEqual(["OfflineStorageError", "OfflineStorageError"]);
      expect(await rowsIn(page)()).toEqual(["old", "a", "big", "b"]);
      server.isCut = false;
      await expect.poll(() => server.arrived).toEqual(["a", "big", "b"]);
      expect(server.bodies.big).toHaveLength(2_000_000);
    });
  }

  if (name === "Chromium" || RUNS_ALL) {
    test("5,000 entries are restored, and 1,000 writes are drained with a load every 5 seconds at most", async () => {
      const { server, page, visit } = await start();
      const slowly = { timeout: 120_000 };
      await visit(page, "user=ann&cells=5000");
      await expect.poll(storedIn(page, "value"), slowly).toBe(5001);
      await visit(page, "user=ann&cells=5000&cut");
      await expect.poll(() => page.$$eval("i", (all) => all.length), slowly).toBe(5000);

      server.isCut = true;
      await visit(page);
      const ids = Array.from({ length: 1000 }, (_, index) => `n${index}`);
      await write(page, ...ids);
      await expect.poll(storedIn(page, "call")).toBe(1000);
      // A call that this page had begun to send would rightly be sent again by the next.
      await page.goto(`${server.origin}/app.js`);
      server.isCut = false;
      server.loads = 0;
      const startedAt = performance.now();
      await visit(page);
      await expect.poll(() => server.arrived.length, slowly).toBe(1000);
      expect(server.arrived).toEqual(ids);
      await expect.poll(callsIn(page)).toEqual([]);
      await expect.poll(() => server.loads).toBeGreaterThanOrEqual(2);
      // One as the page opens, one as the queue empties, and those of a queue that takes long.
      expect(server.loads).toBeLessThanOrEqual(2 + (performance.now() - startedAt) / 5000);
    }, 300_000);
  }
});
