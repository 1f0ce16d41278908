// One browser with a profile on disk, which outlasts the browser's process.
import { once } from "node:events";
import { mkdtemp, readdir, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import puppeteer from "puppeteer-core";
import { vi } from "vitest";
import { chromiumOptions } from "../support/chromium.js";
import { launchFirefox } from "../support/firefox.js";

export const QUOTA = 4 * 2 ** 20;

const BROWSERS = {
  Chromium: {
    launch: async (userDataDir, origin) => {
      const options = chromiumOptions(process.getuid?.() === 0 ? ["--no-sandbox"] : []);
      const browser = await puppeteer.launch({ ...options, userDataDir });
      // The quota lasts as long as the session that set it, so that is the first tab's, which stays.
      const devtools = await (await browser.pages())[0].createCDPSession();
      await devtools.send("Storage.overrideQuotaForOrigin", { origin, quotaSize: QUOTA });
      return browser;
    },
    crash: async (page) => {
      const crashed = new Promise((resolve) => page.once("error", resolve));
      // A tab that has crashed never answers.
      (await page.createCDPSession()).send("Page.crash").catch(() => {});
      await crashed;
    },
  },
  Firefox: {
    launch: (userDataDir) =>
      launchFirefox(
        {
          "dom.quotaManager.temporaryStorage.fixedLimit": QUOTA / 1024,
          "browser.sessionstore.resume_from_crash": false,
        },
        { userDataDir },
      ),
    // WebDriver BiDi has no way to crash a tab, so here it only closes.
    crash: () => {},
  },
};

export const createDevice = async (name, origin) => {
  const { launch, crash } = BROWSERS[name];
  const profile = await mkdtemp(join(tmpdir(), "offline-chaos-"));
  let browser;

  const kill = async () => {
    const child = browser?.process();
    browser = undefined;
    if (!child || child.exitCode !== null || child.signalCode) return;
    // Puppeteer starts the browser as the leader of a process group, which holds its helpers too.
    process.kill(-child.pid, "SIGKILL");
    await once(child, "exit");
    // Puppeteer now puts back its copies of Firefox's settings, and a launch must not overtake that.
    const isPutBack = async () => !(await readdir(profile)).join().includes(".puppeteer");
    await vi.waitUntil(isPutBack, { timeout: 10_000 });
  };

  return {
    newPage: async () => (browser ??= await launch(profile, origin)).newPage(),
    crash,
    kill,
    remove: async () => {
      await kill();
      await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
};
