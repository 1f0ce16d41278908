// Plays a schedule on a device, and tells the ledger of all that happens.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, vi } from "vitest";
import { createDevice, QUOTA } from "./device.js";
import { createLedger } from "./ledger.js";
import { USERS } from "./schedule.js";
import { startServer } from "./server.js";

const MOST_TABS = 3;
const SIZES = { large: QUOTA / 40, huge: QUOTA * 1.5 };
const STORAGE_REPORT = /^OfflineStorageError|\bstored\b/;

/** The default outlasts the longest wait between a call's attempts. Lower it to cut a schedule down. */
const eventually = (check) =>
  vi.waitFor(check, { timeout: Number(process.env.CHAOS_PATIENCE_MS ?? 45_000), interval: 30 });

export const play = async (browserName, schedule) => {
  const server = await startServer();
  const device = await createDevice(browserName, server.origin);
  onTestFinished(() => device.remove().finally(server.close));
  const ledger = createLedger(server);
  const tabs = [];
  const thrown = [];
  let writeCount = 0;
  let isFullOfFiles = false;
  let mayReport = false;

  /** Checks what a tab has shown and reported since the last look. */
  const look = async (tab) => {
    // As text, because Firefox's driver drops an array that it has already sent for an earlier frame.
    const [frames, reports] = JSON.parse(await tab.page.evaluate(() => window.tab.collect()));
    tab.unchecked.push(...frames.map((frame, index) => [frame, frames[index - 1] ?? tab.frame]));
    tab.frame = frames.at(-1) ?? tab.frame;
    tab.reports.push(...reports);
  };
  const check = async () => {
    await Promise.all(tabs.map(look));
    for (const tab of tabs) {
      for (const frames of tab.unchecked.splice(0)) ledger.checkFrame(...frames);
      const unexpected = tab.reports.filter((text) => !(mayReport && STORAGE_REPORT.test(text)));
      expect(unexpected, "reported").toEqual([]);
    }
    expect(thrown, "thrown in a page").toEqual([]);
    ledger.checkRequests();
  };
  const findStored = async ({ page }) => {
    const ids = ledger.atRisk();
    if (ids.length) ledger.noteStored(await page.evaluate((ids) => tab.findStored(ids), ids));
  };

  const visit = async (page) => {
    await page.goto(server.origin);
    await eventually(async () => expect(await page.evaluate(() => !!tab.frame)).toBe(true));
    const opened = { page, reports: [], unchecked: [] };
    await look(opened);
    tabs.push(opened);
    return opened;
  };
  const open = async () => {
    const page = await device.newPage();
    page.on("pageerror", (error) => thrown.push(error.message));
    return visit(page);
  };
  const leave = (tab) => {
    tabs.splice(tabs.indexOf(tab), 1);
    ledger.noteTabGone(tab);
    return tab.page;
  };
  const inTab =
    (step) =>
    async (number, ...words) =>
      step(tabs[number % tabs.length] ?? (await open()), ...words);

  const startWrites = async (tab, kind) => {
    const mayNotFit =
      isFullOfFiles || [kind, ...tab.frame.pending].some((text) => text.includes("huge"));
    mayReport ||= mayNotFit;
    const ids = Array.from({ length: kind === "three" ? 3 : 1 }, () => `${kind}${++writeCount}`);
    for (const id of ids) ledger.noteWrite(id, tab, mayNotFit);
    const size = SIZES[kind] ?? 0;
    await tab.page.evaluate((ids, size) => ids.map((id) => window.tab.write(id, size)), ids, size);
    return { ids, mayNotFit };
  };

  const steps = {
    write: inTab(async (tab, kind) => {
      if (!server.signedIn) return;
      const reportsBefore = tab.reports.length;
      const { ids, mayNotFit } = await startWrites(tab, kind);
      await eventually(async () => {
        await Promise.all([findStored(tab), look(tab)]);
        if (mayNotFit && tab.reports.length > reportsBefore) return;
        const unsafe = ids.filter((id) => ledger.atRisk().includes(id));
        const message = mayNotFit ? "not stored, sent or reported" : "not stored or sent";
        expect(unsafe, `${message}. Reports: ${tab.reports}`).toEqual([]);
      });
    }),
    rush: inTab((tab) => server.signedIn && startWrites(tab, "rushed")),
    network: async (state) => {
      server.setNetwork(state);
      if (state === "cut") return;
      for (const { page } of tabs) await page.evaluate(() => dispatchEvent(new Event("online")));
    },
    open: () => tabs.length < MOST_TABS && open(),
    reload: inTab((tab) => visit(leave(tab))),
    close: inTab((tab) => leave(tab).close()),
    crash: inTab(async (tab) => {
      await device.crash(leave(tab));
      await tab.page.close();
    }),
    kill: () => {
      for (const tab of [...tabs]) leave(tab);
      return device.kill();
    },
    clear: inTab(async ({ page }) => {
      mayReport = true;
      isFullOfFiles = false;
      ledger.noteCleared(tabs);
      await page.evaluate(async () => void (await fetch("/clear")));
      // A clearing that meets a request to open can make Chromium deaf to that page for good, so its
      // user reloads it. hardships.test.jsx has what the library does until then.
      const answers = await Promise.all(
        tabs.map((one) => one.page.evaluate(() => tab.isAnswering())),
      );
      for (const deaf of tabs.filter((_, index) => !answers[index])) await visit(leave(deaf));
    }),
    fill: inTab(({ page }, what) => {
      mayReport = true;
      isFullOfFiles ||= what === "files";
      const fill = what === "files" ? "fillCacheStorage" : "fillWithValues";
      return page.evaluate((fill, quota) => tab[fill](quota), fill, QUOTA);
    }),
    free: inTab(async ({ page }) => {
      await page.evaluate(() => caches.delete("ballast").catch(() => {}));
      isFullOfFiles = false;
    }),
    user: inTab(async (tab, name, how) => {
      const user = name === "nobody" ? null : name;
      if (user !== server.signedIn) ledger.noteUserGone();
      server.signedIn = user;
      if (how === "by-load") await visit(leave(tab));
      else await tab.page.evaluate(() => window.tab.recheck());
      await eventually(async () => {
        await Promise.all(tabs.map(look));
        const users = tabs.map(({ frame }) => frame.user);
        expect(users, "each tab's user").toEqual(tabs.map(() => user));
      });
    }),
    wait: (milliseconds) => sleep(Number(milliseconds)),
    rest: inTab(() =>
      eventually(async () => {
        await Promise.all(tabs.map(look));
        for (const { frame } of tabs) ledger.checkAtRest(frame);
      }),
    ),
  };

  // The tabs that are left must finish by themselves. Then each user comes back.
  const ending = ["network working", "rest 0"];
  for (const user of USERS) ending.push(`user 0 ${user} in-place`, "rest 0");
  const all = [...schedule, ...ending];
  for (const [index, step] of all.entries()) {
    const [kind, ...words] = step.split(" ");
    try {
      await steps[kind](...words);
      if (kind !== "rush" && tabs.length) await findStored(tabs[0]);
      await check();
    } catch (error) {
      const played = all.slice(0, index + 1).join(", ");
      const last = tabs.map(({ frame, reports }) => JSON.stringify({ ...frame, reports }));
      error.message += `\nThe tabs:\n${last.join("\n")}\nTo play it again: CHAOS_STEPS="${played}"`;
      throw error;
    }
  }
};
