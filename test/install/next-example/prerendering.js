// What a build makes static, and what it leaves dynamic.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { buildNext, serveNext } from "../../../examples/next/start.mjs";
import { copyNextExample } from "../support/next-copy.js";
import { openTab } from "../support/next-shop.js";
import {
  api,
  app,
  browser,
  byBrowser,
  byServer,
  expectNoWaitOrLog,
  folder,
  KETTLE,
  REVIEW,
} from "./shop.js";

/** The pages of next-routes/uncached, which were built before the review was posted, show it. */
const expectUncachedToBeDynamic = async ({ origin }) => {
  await api.postElsewhere("kettle", "Office", { ...REVIEW, title: "After the build" });
  for (const name of ["direct", "prefetched"]) {
    expect(await (await fetch(`${origin}/uncached/${name}`)).text()).toContain("After the build");
    await api.saw(...byServer(KETTLE[1]));
  }
};

export const testPlainBuild = () => {
  test('fetchJson with cache: "no-store" makes its route dynamic, as fetch does', async () => {
    await copyNextExample(folder, { onlyUncached: true });
    const variables = { API_ORIGIN: api.origin };
    const output = await buildNext(folder, variables);
    expect(output).toMatch(/ƒ \/uncached\/direct.*ƒ \/uncached\/prefetched/s);
    expect(output).not.toMatch(/⚠|warning|error/i);
    await api.saw();
    const server = await serveNext(folder, "start", variables);
    onTestFinished(server.close);
    await expectUncachedToBeDynamic(server);
  });
};

export const testCacheComponents = () => {
  test('fetchJson with cache: "no-store" leaves a dynamic hole in its page', () =>
    expectUncachedToBeDynamic(app));

  test("a page that was cached earlier does not undo what the browser has loaded", async () => {
    await api.postElsewhere("kettle", "Home", REVIEW);
    const tab = await openTab(browser, `${app.origin}/unfetched`);
    await tab.shows("7 reviews");
    await api.saw(...byBrowser("products"));
    await tab.page.evaluate(() => window.next.router.push("/cached"));
    await tab.page.waitForURL("**/cached");
    await api.saw(...byBrowser("products"));
    await tab.shows("7 reviews");
    expect((await tab.screens()).filter((screen) => screen.includes("6 reviews"))).toEqual([]);
  });

  test.each([
    ["cached", "Jointed desk lamp"],
    ["prerendered", "Home has written 9"],
  ])("the %s page is built with its data, and hydrates with no request", async (name, text) => {
    const html = await readFile(join(folder, `.next/server/app/${name}.html`), "utf8");
    expect(html).toContain(`>${text}</h`);
    const tab = await openTab(browser, `${app.origin}/${name}`);
    await tab.hydrated();
    await tab.shows(text);
    await api.saw();
    await expectNoWaitOrLog(tab);
  });
};
