import { readFile } from "node:fs/promises";
import { afterAll, afterEach, beforeAll, describe, expect } from "vitest";
import { RUNS_ALL } from "../../support/tiers.mjs";
import { launchChromium } from "../support/chromium.js";
import { launchFirefox, testsFirefox } from "../support/firefox.js";
import { startSite } from "./server.js";

const FIREFOX_PREFS = {
  "dom.testing.testutils.enabled": true,
  "browser.sessionhistory.max_total_viewers": 0,
};

// Each lets a page force a garbage collection, and loads a page again on Back.
const BROWSERS = {
  Chromium: () => launchChromium(["--js-flags=--expose-gc"]),
  ...(testsFirefox && { Firefox: () => launchFirefox(FIREFOX_PREFS) }),
};

/** In CI a test meets each browser and each UI library, but not each of one in each of the other. */
const librariesIn = (browser) => {
  if (RUNS_ALL || !testsFirefox) return ["preact", "react"];
  return [browser === "Chromium" ? "preact" : "react"];
};

/**
 * Declares the same tests for each browser. They get a `tab` that uses only what Playwright and
 * Puppeteer have in common. A test fails if it leaves anything in the host's `disturbances`.
 */
export const inEachBrowser = (declare) => {
  let site;
  beforeAll(async () => {
    site = await startSite();
    return site.close;
  });

  describe.each(Object.keys(BROWSERS))("%s", (name) => {
    let browser;
    let page;
    beforeAll(async () => {
      browser = await BROWSERS[name]();
      page = await browser.newPage();
    });
    afterAll(() => browser?.close());
    afterEach(async () => expect(await tab.run(() => host.disturbances)).toEqual([]));

    const tab = {
      /** The names of the "kit" or "feed" scripts to test in this browser. */
      widgets: (kind) => librariesIn(name).map((library) => `${library}-${kind}`),
      /** With `crossorigin`, because a browser hides the rejections of other cross-origin scripts. */
      script: (tag) => `<script crossorigin src="${site.widgetOrigin}/${tag}.js"></script>`,
      open: (body, headers = {}) => {
        site.page = {
          html: `<!doctype html><script src="/watch.js"></script><body>${body}`,
          headers,
        };
        site.traffic = { opened: 0, open: 0 };
        return page.goto(site.hostOrigin);
      },
      /** Opens a page of another server. It is watched from when it has loaded. */
      visit: async (url) => {
        await page.goto(url);
        await tab.watch();
      },
      watch: async () =>
        page.evaluate(`${await readFile(new URL("watch.js", import.meta.url))}; undefined`),
      press: async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
      },
      pressWith: async (modifier, key) => {
        await page.keyboard.down(modifier);
        await page.keyboard.press(key);
        await page.keyboard.up(modifier);
      },
      /** Goes to another page, and comes Back to a new load of this one. */
      leaveAndReturn: async () => {
        await tab.run(() => void Object.assign(window, { hasLeft: true }));
        await page.goto(`${site.hostOrigin}/away`);
        await page.goBack();
        expect(await tab.run(() => window.hasLeft)).toBeUndefined();
      },
      /** Moves the mouse to the middle of the element that `find` gives in the page. */
      hover: async (find, argument) => {
        const element = await page.evaluateHandle(find, argument);
        const { x, y, width, height } = await element.asElement().boundingBox();
        await page.mouse.move(x + width / 2, y + height / 2);
      },
      click: async (find, argument) => {
        await tab.hover(find, argument);
        await page.mouse.down();
        await page.mouse.up();
      },
      run: (action, argument) => page.evaluate(action, argument),
      poll: (read, argument) => expect.poll(() => tab.run(read, argument), { interval: 10 }),
      /** What the widget at `selector` shows: its label, its stream's state and its clicks. */
      text: (selector) => tab.poll((one) => host.text(document.querySelector(one)), selector),
      traffic: () => expect.poll(() => ({ ...site.traffic }), { interval: 10 }),
    };
    declare(tab);
  });
};
