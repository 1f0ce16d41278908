import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import {
  buildApps,
  expectIn,
  expectStored,
  launchOnDisk,
  openTab,
  startServer,
  write,
} from "./offline-storage/device.js";
import { launchChromium } from "./support/chromium.js";
import { launchFirefox, testsFirefox } from "./support/firefox.js";

let files;
let browser;
let server;
beforeAll(async () => {
  [files, browser] = await Promise.all([buildApps(), launchOnDisk()]);
}, 180_000);
afterAll(() => browser?.close());
beforeEach(async () => {
  server = await startServer(files);
});

const RELEASED = "/released.html?user=ann";
const open = (path, prepare) => openTab(browser.context, server, path, prepare);
const openSaved = async (path, prepare) => {
  const page = await open(path, prepare);
  await expectStored(page, "value").toBe(1);
  return page;
};
const reconnect = async (...pages) => {
  server.isCut = false;
  for (const page of pages) await page.evaluate(() => dispatchEvent(new Event("online")));
};
const devtoolsOf = (page) => page.context().newCDPSession(page);

describe("a picked file that is then edited on disk", () => {
  const pickAndEdit = async (page) => {
    const path = join(browser.folder, "photo.jpg");
    await writeFile(path, "as picked");
    server.isCut = true;
    await page.setInputFiles("input", path);
    await write(page, "next");
    await expectStored(page, "call").toBe(2);
    await writeFile(path, "edited, and now longer");
    await reconnect(page);
    await expect.poll(() => server.arrived).toContain("next");
  };

  test("is sent as it was", async () => {
    await pickAndEdit(await open());
    expect([server.arrived, `${server.bodies.photo}`]).toEqual([["photo", "next"], "as picked"]);
  });

  test("fails its call in a private window, and holds up no other", async () => {
    const other = await launchChromium();
    onTestFinished(() => other.close());
    const page = await openTab(await other.newContext(), server);
    await pickAndEdit(page);
    await expectIn(page, "calls").toEqual(["photo failure"]);
    await expectIn(page, "reported").toEqual([expect.stringContaining("NotReadableError")]);
  });
});

test("a call outlasts the clearing of the site's data", async () => {
  const page = await openSaved();
  server.isCut = true;
  await write(page, "a");
  await expectStored(page, "call").toBe(1);
  const devtools = await devtoolsOf(page);
  await devtools.send("Storage.clearDataForOrigin", { origin: server.origin, storageTypes: "all" });
  const second = await open();
  await expectIn(second, "calls").toEqual(["a pending"]);
  await page.close();
  await reconnect(second);
  await expect.poll(() => server.arrived).toEqual(["a"]);
});

describe("when values have filled the quota", () => {
  const QUOTA = 4 * 2 ** 20;
  const fillWriteAndReload = async (page) => {
    await expectStored(page, "value").toBe(1);
    await page.evaluate(async (quota) => {
      // Ever smaller pieces, each saved on its own, so that those which fit leave next to no room.
      for (const [index, parts] of [3, 3, 4, 8, 16, 16, 32, 64, 64, 128].entries()) {
        await tab.loadBallast(index, Math.floor(quota / parts));
        dispatchEvent(new Event("visibilitychange"));
        await new Promise((resolve) => setTimeout(resolve, 100));
      }
    }, QUOTA);
    await expectIn(page, "reported").toEqual([expect.stringContaining("data is kept only")]);
    server.isCut = true;
    await page.evaluate(() => void ["a", "b"].map((id) => tab.add(id, tab.noise(200_000))));
    await expectStored(page, "call").toBe(2);
    await expectIn(page, "reported").toHaveLength(1);
    await page.reload();
    await expectIn(page, "calls").toEqual(["a pending", "b pending"]);
  };

  test("they make room for calls in Chromium", async () => {
    const page = await open(undefined, async (page) => {
      const limit = { origin: server.origin, quotaSize: QUOTA };
      await (await devtoolsOf(page)).send("Storage.overrideQuotaForOrigin", limit);
    });
    await fillWriteAndReload(page);
  });

  if (testsFirefox) {
    test("they make room for calls in Firefox", async () => {
      const firefox = await launchFirefox({
        "dom.quotaManager.temporaryStorage.fixedLimit": QUOTA / 1024,
      });
      onTestFinished(() => firefox.close());
      await fillWriteAndReload(await openTab(firefox, server));
    }, 120_000);
  }
});

test("a call is stored though its page leaves at once, while a large value is being saved", async () => {
  const page = await openSaved();
  server.isCut = true;
  for (const id of ["a", "b", "c"]) {
    await expectIn(page, "rows").toBeTruthy();
    await page.evaluate(async (id) => {
      await tab.loadBallast(id, 20_000_000);
      dispatchEvent(new Event("visibilitychange"));
      // This function returns first, as a page that is leaving may never answer the driver.
      setTimeout(() => {
        tab.add(id);
        location.assign(`/?user=ann&after=${id}`);
      });
    }, id);
    await page.waitForURL(`**/*after=${id}`);
  }
  await expectIn(page, "calls").toEqual(["a pending", "b pending", "c pending"]);
});

test("the last value that was stored does not stay in memory", async () => {
  const page = await openSaved();
  await page.evaluate(() => tab.loadPassing());
  await expectStored(page, "value").toBe(2);
  const devtools = await devtoolsOf(page);
  const isHeld = async () => {
    await devtools.send("HeapProfiler.collectGarbage");
    return page.evaluate(() => !!tab.passing.deref());
  };
  // Any later use of the database, such as the sweep after ten seconds, might let go of it.
  await expect.poll(isHeld, { timeout: 5000 }).toBe(false);
});

describe("another tab goes on", () => {
  test("when the sending one is frozen in mid-request", async () => {
    const page = await openSaved();
    server.fate = () => server.attempts.length === 1 && new Promise(() => {});
    await write(page, "a");
    await expect.poll(() => server.attempts).toEqual(["a"]);
    const second = await open();
    await write(second, "b");
    // Chromium's own command does not always fire the event, so the debugger does the freezing.
    await page.evaluate(() => document.dispatchEvent(new Event("freeze")));
    const devtools = await devtoolsOf(page);
    await devtools.send("Debugger.enable");
    await devtools.send("Debugger.pause");
    await expect.poll(() => server.arrived).toEqual(["a", "b"]);
    await devtools.send("Debugger.disable");
    await page.evaluate(() => document.dispatchEvent(new Event("resume")));
    await expectIn(page, "rows").toEqual(["old", "a", "b"]);
    expect(server.attempts).toEqual(["a", "a", "b"]);
  });

  test("when one stays inside a transaction", async () => {
    const page = await openSaved();
    await page.goto(`${server.origin}/app.js`);
    await page.evaluate(
      () =>
        new Promise((resolve) => {
          indexedDB.open("effect-micro-hooks:app").onsuccess = ({ target }) => {
            const store = target.result.transaction("records", "readwrite").objectStore("records");
            const stay = () =>
              resolve(void (store.get("user").onsuccess = window.isOver ? null : stay));
            stay();
          };
        }),
    );
    server.rows.push("new");
    const second = await open();
    await write(second, "a");
    await expectIn(second, "rows", { timeout: 20_000 }).toEqual(["old", "new", "a"]);
    await expect.poll(() => server.arrived, { timeout: 20_000 }).toEqual(["a"]);
    await page.evaluate(() => (window.isOver = true));
    await write(second, "b");
    await expect.poll(() => server.arrived).toEqual(["a", "b"]);
    await expectStored(second, "call").toBe(0);
  });
});

describe("release 0.2.0", () => {
  test("has stored values and calls that open whole", async () => {
    const page = await openSaved(RELEASED);
    server.fate = (id) => id === "refused" && 422;
    await write(page, "refused");
    await expectIn(page, "calls").toEqual(["refused failure"]);
    server.isCut = true;
    await page.evaluate(() => void tab.add("photo", new File(["pixels"], "photo.jpg")));
    await expectStored(page, "call").toBe(2);
    await page.goto(`${server.origin}/?user=ann`);
    await expectIn(page, "rows").toEqual(["old", "photo"]);
    await expectIn(page, "calls").toEqual(["refused failure", "photo pending"]);
    await reconnect(page);
    await expect.poll(() => `${server.bodies.photo}`).toBe("pixels");
    await expectIn(page, "reported").toEqual([]);
  });

  test.each([0, 1])("shares one queue with a new tab, in order, and tab %d sends", async (left) => {
    const pages = [await openSaved(RELEASED), await open()];
    const ids = ["a", "b", "c", "d"];
    server.isCut = true;
    for (const [index, id] of ids.entries()) {
      await write(pages[index % 2], id);
      for (const page of pages) await expectIn(page, "calls").toHaveLength(index + 1);
    }
    for (const page of pages) await expectIn(page, "rows").toEqual(["old", ...ids]);
    // The new tab stays open, and hears what the released one sends.
    if (left === 0) await pages[1].evaluate(() => document.dispatchEvent(new Event("freeze")));
    await reconnect(...pages.toReversed());
    for (const page of pages) {
      await expectIn(page, "calls").toEqual([]);
      await expectIn(page, "rows").toEqual(["old", ...ids]);
      await expectIn(page, "reported").toEqual([]);
    }
    expect(server.arrived).toEqual(ids);
  });

  test("does not fail a new mutation while the new tab waits for the server", async () => {
    const released = await open(`${RELEASED}&lastVersion`, (page) =>
      // Its waits pass a hundred times as fast, so it would give up within a second.
      page.addInitScript(() => {
        const { setTimeout } = window;
        window.setTimeout = (job, ms) => setTimeout(job, ms === 5000 ? ms : ms / 100);
      }),
    );
    const page = await open();
    server.fate = () => server.attempts.length < 5 && 503;
    await page.evaluate(() => void tab.addLater("a"));
    await expect.poll(() => server.attempts).toContain("a");
    await write(released, "b");
    await expect.poll(() => server.arrived, { timeout: 30_000 }).toEqual(["a", "b"]);
  });

  test.each([
    ["the released tab", 0, true],
    ["the new tab", 1, true],
    ["the released tab, with no new one open", 0, false],
  ])("leaves no value after a sign-out in %s", async (_where, index, bothStay) => {
    server.rows = ["secret"];
    const pages = [await openSaved(RELEASED), await open()];
    await expectStored(pages[1], "value").toBe(2);
    if (!bothStay) await pages[1].close();
    server.isCut = true;
    await pages[index].evaluate(() => tab.setUser(null));
    if (bothStay) await expectIn(pages[1 - index], "otherUsers").toEqual([null]);
    await expectStored(pages[0], "value").toBe(bothStay ? 0 : 1);
    for (const path of ["/?user=ann", "/?user=bob", "/released.html?user=bob"]) {
      const next = await open(path);
      await expectStored(next, "value").toBe(0);
      await expectIn(next, "shown").toEqual([]);
    }
  });
});
