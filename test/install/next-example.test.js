// examples/next in Chromium, on the packed library. Each step checks every request that the API saw.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, inject, test } from "vitest";
import { buildNext, installNext, serveNext } from "../../examples/next/start.mjs";
import { launchChromium } from "../browser/support/chromium.js";
import { copyNextExample } from "./support/next-copy.js";
import { openTab, PATIENCE_MS, startApi } from "./support/next-shop.js";

const folder = join(inject("home"), "next-example");
const REVIEW = {
  rating: 1,
  title: "</script><b>Stays text</b>",
  body: "Long enough to be accepted.",
};
const NO_DRAFT = { rating: 0, title: "", body: "" };
const FIRST_REVIEW = "Pours exactly where you point it";
const KETTLE = ["products/kettle", "products/kettle/reviews"];

const gets = (sender, user, ...paths) => paths.map((path) => `${sender} GET ${path} ${user}`);
const byServer = (...paths) => gets("server", "Home", ...paths);
const byBrowser = (...paths) => gets("browser", "Home", ...paths);

let api;
let browser;
beforeAll(async () => {
  await copyNextExample(folder);
  await installNext(folder, inject("tarball"));
  api = await startApi();
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser?.close(), api?.close()]));

describe.each([
  { mode: "production", command: "start" },
  { mode: "development", command: "dev" },
  { mode: "production with cacheComponents", command: "start", cacheComponents: true },
])("$mode", ({ command, cacheComponents }) => {
  let app;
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

  let loggedBefore;
  const serverLog = () =>
    app
      .output()
      .slice(loggedBefore)
      .replace(/^ (GET|POST) \/.*\n|^ +└─ ƒ signIn.*\n/gm, "");
  beforeEach(() => {
    api.reset();
    loggedBefore = app.output().length;
  });

  const open = async (path, ...prefetched) => {
    const tab = await openTab(browser, app.origin + path);
    await tab.hydrated();
    await api.saw(...byServer("account", ...prefetched));
    return tab;
  };
  const openKettleFromList = async () => {
    const tab = await open("/", "products");
    await tab.follow("Gooseneck kettle");
    await tab.shows(FIRST_REVIEW);
    await api.saw(...byServer(...KETTLE));
    return tab;
  };
  const expectNoWaitOrLog = async (tab) => {
    expect((await tab.screens()).filter((screen) => screen.includes("Loading…"))).toEqual([]);
    expect(serverLog()).toBe("");
  };

  test("the HTML holds the data, for the user of each request", async () => {
    const htmlFor = async (user) => {
      const response = await fetch(`${app.origin}/products/kettle`, {
        headers: { cookie: `user=${user}` },
      });
      return response.text();
    };
    const [home, office] = await Promise.all(["Home", "Office"].map(htmlFor));
    expect(home).toContain(`<h2>${FIRST_REVIEW}</h2>`);
    expect(new Set(home.match(/Delivered to \w+/g))).toEqual(new Set(["Delivered to Home"]));
    expect(new Set(office.match(/Delivered to \w+/g))).toEqual(new Set(["Delivered to Office"]));
    await api.saw(
      ...byServer("account", ...KETTLE),
      ...gets("server", "Office", "account", ...KETTLE),
    );
  });

  test("a navigation loads only on the server, and Back and Forward load nothing", async () => {
    const tab = await openKettleFromList();
    await tab.page.goBack();
    await tab.shows("Jointed desk lamp");
    await tab.page.goForward();
    await tab.shows(FIRST_REVIEW);
    await api.saw();
    await expectNoWaitOrLog(tab);
  });

  test("a second visit shows newer data, and Back does not bring the older back", async () => {
    const tab = await openKettleFromList();
    await api.postElsewhere("kettle", "Office", REVIEW);
    await tab.follow("All products");
    await tab.shows("7 reviews");
    await api.saw(...byServer("products"));
    await tab.page.goBack();
    await tab.shows(FIRST_REVIEW);
    await tab.page.goBack();
    await tab.shows("Jointed desk lamp");
    expect(await tab.page.getByRole("link", { name: "kettle" }).innerText()).toContain("7 reviews");
    await api.saw();
    await expectNoWaitOrLog(tab);
  });

  test("the reviews stream in, on a first load and on a navigation", async () => {
    let release = api.holdReviews();
    const tab = await openTab(browser, `${app.origin}/products/kettle`);
    await tab.shows("6 reviews");
    await tab.shows("on their way");
    await tab.hydrated();
    release();
    await tab.shows(FIRST_REVIEW);
    await tab.hydrated();
    await api.saw(...byServer("account", ...KETTLE));

    await tab.follow("All products");
    await tab.shows("Jointed desk lamp");
    release = api.holdReviews();
    await tab.follow("Jointed desk lamp");
    await tab.shows("on their way");
    await tab.shows("3 reviews");
    release();
    await tab.shows("Stays where you leave it");
    await api.saw(...byServer("products", "products/lamp", "products/lamp/reviews"));
    await expectNoWaitOrLog(tab);
  });

  test("each router.refresh() shows what has changed, in the page and the layout", async () => {
    const tab = await open("/products/kettle", ...KETTLE);
    for (const count of [1, 2]) {
      await api.postElsewhere("kettle", "Home", { ...REVIEW, title: `Added ${count}` });
      await tab.press("Refresh");
      await tab.shows(`Added ${count}`);
      await tab.shows(`${6 + count} reviews`);
      await tab.shows(`${1 + count} reviews from Home`);
      await api.saw(...byServer("account", ...KETTLE));
    }
    await expectNoWaitOrLog(tab);
  });

  test("a write reloads what is on show, and the rest on Back", async () => {
    const tab = await openKettleFromList();
    await tab.post(REVIEW);
    await tab.shows(REVIEW.title);
    await tab.shows("7 reviews");
    await tab.shows("2 reviews from Home");
    await api.saw("browser POST products/kettle/reviews Home", ...byBrowser("account", ...KETTLE));

    await tab.page.goBack();
    await tab.shows("Jointed desk lamp");
    await tab.shows("7 reviews");
    await api.saw(...byBrowser("products"));
    await tab.page.goForward();
    await tab.shows(REVIEW.title);
    await api.saw();
    await expectNoWaitOrLog(tab);
  });

  test("a part that was read before a write, and streams in after it, is loaded again", async () => {
    const release = api.holdReviews();
    const tab = await openTab(browser, `${app.origin}/products/kettle`);
    await tab.shows("on their way");
    await tab.hydrated();
    await api.saw(...byServer("account", ...KETTLE));
    await tab.post(REVIEW);
    await tab.shows("7 reviews");
    await api.saw("browser POST products/kettle/reviews Home", ...byBrowser("account", KETTLE[0]));

    release();
    await tab.shows(REVIEW.title);
    await api.saw(...byBrowser(KETTLE[1]));
    await expectNoWaitOrLog(tab);
  });

  test("another user sees nothing of the last one's, on Back either", async () => {
    const tab = await openKettleFromList();
    const draft = tab.page.getByRole("textbox", { name: "Title" });
    await draft.fill("Not yet posted");
    await tab.press("Sign in as Office");
    await tab.shows("2 reviews from Office");
    await tab.shows("Yours, from Office");
    await tab.shows("Delivered to Office");
    await api.saw(...gets("server", "Office", "account", ...KETTLE));
    expect(await draft.inputValue()).toBe("");

    await tab.page.goBack();
    await tab.shows("Jointed desk lamp");
    await tab.shows("Delivered to Office");
    await api.saw(...gets("server", "Office", "products"));

    await tab.press("Sign in as Home");
    await tab.shows("Delivered to Home");
    await api.saw(...byServer("account", "products"));
    await tab.page.goForward();
    await tab.shows("Yours, from Home");
    await api.saw(...byServer(...KETTLE));
    await expectNoWaitOrLog(tab);
  });

  test("after a sign-in in another tab, the next link changes user, and mixes none", async () => {
    const tab = await openTab(browser, app.origin, { expected: /status of 401/ });
    await tab.hydrated();
    await api.saw(...byServer("account", "products"));
    await tab.page.context().addCookies([{ name: "user", value: "Office", url: app.origin }]);
    // The page arrives for Office, so until the refresh lands its readers ask as Home, and get 401.
    api.allow(...byBrowser(...KETTLE));
    await tab.follow("Gooseneck kettle");
    await tab.shows("2 reviews from Office");
    await tab.shows("Yours, from Office");
    await tab.shows("Delivered to Office");
    await api.saw(...gets("server", "Office", ...KETTLE, "account", ...KETTLE));
    expect(await tab.page.locator(".problem:visible").count()).toBe(0);
    expect(serverLog()).toBe("");
  });

  test.each(["a first load", "a navigation"])(
    "a part of %s that streams in after its user has gone is dropped",
    async (arrival) => {
      const releaseHome = api.holdReviews();
      const isFirst = arrival === "a first load";
      const tab = await (isFirst ? open("/products/kettle", ...KETTLE) : open("/", "products"));
      if (!isFirst) {
        await tab.follow("Gooseneck kettle");
        await api.saw(...byServer(...KETTLE));
      }
      await tab.shows("on their way");

      const releaseOffice = api.holdReviews();
      await tab.press("Sign in as Office");
      await tab.shows("Delivered to Office");
      await api.saw(...gets("server", "Office", "account", ...KETTLE));
      releaseHome();
      await api.saw();
      releaseOffice();
      await tab.shows("Yours, from Office");
      await api.saw();
      await expectNoWaitOrLog(tab);
    },
  );

  test("a page's payload reaches a layout that reads the same atom", async () => {
    const tab = await open("/", "products");
    await api.postElsewhere("lamp", "Home", REVIEW);
    await tab.page.evaluate(() => window.next.router.push("/account"));
    await tab.shows("Home has written 2");
    await tab.shows("2 reviews from Home");
    await api.saw(...byServer("account"));
    await expectNoWaitOrLog(tab);
  });

  test("the browser loads what failed on the server, which logs the failure", async () => {
    api.failWhen(({ sender }) => sender === "server");
    // In development, Next.js repeats the server's log in the browser.
    const tab = await openTab(browser, app.origin, {
      expected: command === "dev" ? /HTTP 503/ : undefined,
    });
    await tab.shows("Jointed desk lamp");
    await tab.shows("1 review from Home");
    await api.saw(...byServer("account", "products"), ...byBrowser("account", "products"));
    expect(serverLog()).toContain("HTTP 503");
  });

  const openKettle = async (options) => {
    const tab = await openTab(browser, `${app.origin}/products/kettle`, options);
    await tab.shows(FIRST_REVIEW);
    await tab.hydrated();
    return tab;
  };
  const signInBeside = async (tab, user) => {
    const other = await openTab(browser, app.origin, { beside: tab });
    await other.hydrated();
    await other.press(`Sign in as ${user}`);
    await other.shows(`Delivered to ${user}`);
    await tab.page.bringToFront();
  };

  test("after a sign-in in another tab, a post is refused, and waits for its own user", async () => {
    const tab = await openKettle({ expected: /status of 401/ });
    await signInBeside(tab, "Office");
    await tab.post(REVIEW);
    await tab.shows("Not posted. This browser is now signed in to another account.");
    expect(await tab.draft()).toEqual(REVIEW);

    await tab.page
      .getByRole("form")
      .getByRole("button", { name: "Use that account" })
      .last()
      .click();
    await tab.shows("2 reviews from Office");
    await tab.shows("Yours, from Office");
    await tab.shows("6 reviews");
    expect(await tab.draft()).toEqual(NO_DRAFT);

    await tab.press("Sign in as Home");
    await tab.shows("1 review from Home");
    await expect.poll(tab.draft).toEqual(REVIEW);
    await tab.press("Post review");
    await tab.shows("2 reviews from Home");
  });

  test("after a full load as another user, Back does not refill the form", async () => {
    const tab = await openKettle({ documents: 3 });
    await tab.fill(REVIEW);
    await tab.page.context().addCookies([{ name: "user", value: "Office", url: app.origin }]);
    await tab.page.goto(app.origin);
    await tab.page.goBack();
    await tab.shows("Yours, from Office");
    await tab.hydrated();
    expect(await tab.draft()).toEqual(NO_DRAFT);
  });

  test("a post that fails after its form has gone says so, and can be posted again", async () => {
    const tab = await openKettle({ expected: /status of 503/ });
    const release = api.holdPosts();
    await tab.post(REVIEW);
    await tab.follow("All products");
    await tab.shows("Jointed desk lamp");
    api.failWhen(({ method }) => method === "POST");
    release();
    await tab.shows(`Posting your review “${REVIEW.title}” failed.`);

    api.failWhen(undefined);
    await tab.follow("Back to the review");
    await tab.shows("Not posted. Failing on purpose.");
    await expect.poll(tab.draft).toEqual(REVIEW);
    await tab.press("Post review");
    await tab.shows("7 reviews");
    await expect.poll(tab.draft).toEqual(NO_DRAFT);
    expect(await tab.page.locator(".problem:visible").count()).toBe(0);
  });

  test("a post that succeeds after its form has gone empties the draft", async () => {
    const tab = await openKettle();
    const release = api.holdPosts();
    await tab.post(REVIEW);
    await tab.follow("All products");
    await tab.shows("Jointed desk lamp");
    release();
    await tab.shows("7 reviews");
    await tab.follow("Gooseneck kettle");
    await tab.shows(REVIEW.title);
    await expect.poll(tab.draft).toEqual(NO_DRAFT);
  });

  test("a post whose reply is lost is saved once, and text typed meanwhile stays", async () => {
    const tab = await openKettle({ expected: /ERR_FAILED/ });
    const loseReply = async (route) => route.fetch().then(() => route.abort());
    await tab.page.route("**/api/**/reviews", loseReply, { times: 1 });
    await tab.post(REVIEW);
    await tab.shows("may or may not be posted");

    const release = api.holdPosts();
    await tab.press("Post review");
    await tab.field("Title").fill("My next review");
    release();
    await tab.shows("Your review is posted.");
    await expect.poll(tab.draft).toEqual({ ...NO_DRAFT, title: "My next review" });
    await api.forget();
    await tab.shows("2 reviews from Home");
  });

  test("a review that is posted before hydration stays on the page", async () => {
    let sendScripts;
    const arrived = new Promise((resolve) => (sendScripts = resolve));
    const prepare = (page) =>
      page.route("**/_next/**/*.js", (route) => arrived.then(() => route.continue()));
    const url = `${app.origin}/products/kettle`;
    const tab = await openTab(browser, url, { prepare });
    await tab.fill(REVIEW);
    await tab.field("Title").press("Enter");
    sendScripts();
    await tab.press("Post review");
    await tab.shows("7 reviews");
    expect(tab.page.url()).toBe(url);
  });

  test("a slow API shows a sign beneath the header: at first, after a link, and on Back", async () => {
    const waitsThenShows = async (go, text) => {
      const release = api.holdPages();
      await go();
      await tab.shows("The page is on its way");
      await tab.shows("Refresh");
      release();
      await tab.shows(text);
      await tab.hydrated();
    };
    let tab;
    await waitsThenShows(
      async () => (tab = await openTab(browser, app.origin)),
      "Jointed desk lamp",
    );
    await waitsThenShows(() => tab.follow("Gooseneck kettle"), FIRST_REVIEW);
    await api.postElsewhere("kettle", "Office", REVIEW);
    await tab.press("Refresh");
    await tab.shows("7 reviews");
    const before = (await tab.screens()).length;
    await waitsThenShows(() => tab.page.goBack(), "Jointed desk lamp");
    const since = (await tab.screens()).slice(before);
    expect(since.filter((screen) => !screen.includes("Refresh"))).toEqual([]);
  });

  test("an unknown product is a 404, and says so after a navigation too", async () => {
    const response = await fetch(`${app.origin}/products/toaster`);
    expect(response.status).toBe(404);
    // With cacheComponents, the copy has two root layouts, and so gets Next.js's own 404 page.
    const text = cacheComponents ? "This page could not be found" : "There is no such page";
    expect(await response.text()).toContain(text);

    const tab = await openKettle({ expected: command === "dev" ? /HTTP 404/ : undefined });
    await tab.page.evaluate(() => window.next.router.push("/products/toaster"));
    await tab.shows("There is no such page");
  });

  test("with the API down, each part says so, and loads on request", async () => {
    api.failWhen(() => true);
    const tab = await openTab(browser, app.origin, { expected: /503/ });
    const retries = tab.page.getByRole("button", { name: "Try again" });
    await expect.poll(() => retries.count(), { timeout: PATIENCE_MS }).toBe(2);
    api.failWhen(undefined);
    await retries.last().click();
    await tab.shows("Jointed desk lamp");
    await retries.click();
    await tab.shows("1 review from Home");
  });

  if (cacheComponents) {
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
  }
});
