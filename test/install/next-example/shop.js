// The API, the browser and the server that the scenes share, and the steps that they begin with.
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, expect, inject } from "vitest";
import { buildNext, installNext, serveNext } from "../../../examples/next/start.mjs";
import { launchForPages } from "../../browser/support/chromium.js";
import { copyNextExample } from "../support/next-copy.js";
import { openTab, startApi } from "../support/next-shop.js";

export const folder = join(inject("home"), "next-example");
export const REVIEW = {
  rating: 1,
  title: "</script><b>Stays text</b>",
  body: "Long enough to be accepted.",
};
export const NO_DRAFT = { rating: 0, title: "", body: "" };
export const FIRST_REVIEW = "Pours exactly where you point it";
export const KETTLE = ["products/kettle", "products/kettle/reviews"];

export const gets = (sender, user, ...paths) =>
  paths.map((path) => `${sender} GET ${path} ${user}`);
export const byServer = (...paths) => gets("server", "Home", ...paths);
export const byBrowser = (...paths) => gets("browser", "Home", ...paths);

export let api;
export let browser;
export let app;
let loggedBefore;

/** Installs the example, and starts its API and a browser, for the whole file. */
export const setUpShop = () => {
  beforeAll(async () => {
    await copyNextExample(folder);
    await installNext(folder, inject("tarball"));
    api = await startApi();
    browser = await launchForPages();
  });
  afterAll(() => Promise.all([browser?.close(), api?.close()]));
};

/** Serves the example in one mode, for the present `describe`. */
export const serveShop = ({ command, cacheComponents }) => {
  beforeAll(async () => {
    api.reset();
    await copyNextExample(folder, { cacheComponents });
    // `next dev` asks npm's registry for the latest version. Here it gets a 404 from loopback.
    const variables = { API_ORIGIN: api.origin, npm_config_registry: api.origin };
    if (command === "start") expect(await buildNext(folder, variables)).not.toMatch(/⚠|warning/i);
    app = await serveNext(folder, command, variables);
    // A development server that compiles a route also refreshes the tabs that are open.
    for (const path of ["/", "/products/kettle", "/account"])
      await (await fetch(app.origin + path)).text();
  }, 600_000);
  afterAll(() => app?.close());
  beforeEach(() => {
    api.reset();
    loggedBefore = app.output().length;
  });
};

export const serverLog = () =>
  app
    .output()
    .slice(loggedBefore)
    .replace(/^ (GET|POST) \/.*\n|^ +└─ ƒ signIn.*\n/gm, "");

export const open = async (path, ...prefetched) => {
  const tab = await openTab(browser, app.origin + path);
  await tab.hydrated();
  await api.saw(...byServer("account", ...prefetched));
  return tab;
};

export const openKettleFromList = async (options) => {
  const tab = await openTab(browser, app.origin, options);
  await tab.hydrated();
  await api.saw(...byServer("account", "products"));
  await tab.follow("Gooseneck kettle");
  await tab.shows(FIRST_REVIEW);
  await api.saw(...byServer(...KETTLE));
  return tab;
};

export const expectNoWaitOrLog = async (tab) => {
  expect((await tab.screens()).filter((screen) => screen.includes("Loading…"))).toEqual([]);
  expect(serverLog()).toBe("");
};

export const openKettle = async (options) => {
  const tab = await openTab(browser, `${app.origin}/products/kettle`, options);
  await tab.shows(FIRST_REVIEW);
  await tab.hydrated();
  return tab;
};
