// Links, Refresh and streaming, with an API that is quick, slow or down.
import { expect, test } from "vitest";
import { openTab, PATIENCE_MS } from "../support/next-shop.js";
import {
  api,
  app,
  browser,
  byBrowser,
  byServer,
  expectNoWaitOrLog,
  FIRST_REVIEW,
  gets,
  KETTLE,
  open,
  openKettle,
  openKettleFromList,
  REVIEW,
} from "./shop.js";

export const testRoutes = ({ command, cacheComponents }) => {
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

  test("a page's payload reaches a layout that reads the same atom", async () => {
    const tab = await open("/", "products");
    await api.postElsewhere("lamp", "Home", REVIEW);
    await tab.page.evaluate(() => window.next.router.push("/account"));
    await tab.shows("Home has written 2");
    await tab.shows("2 reviews from Home");
    await api.saw(...byServer("account"));
    await expectNoWaitOrLog(tab);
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

  test("with the API down, one notice says so, and loads every part on request", async () => {
    api.failWhen(() => true);
    const tab = await openTab(browser, app.origin, { expected: /503/ });
    const unloaded = tab.page.getByText("Not loaded");
    await expect.poll(() => unloaded.count(), { timeout: PATIENCE_MS }).toBe(2);
    api.failWhen(undefined);
    await tab.press("Try again");
    await tab.shows("Jointed desk lamp");
    await tab.shows("1 review from Home");
    expect(await tab.mostProblems()).toBe(1);
    expect(await tab.page.locator(".problem:visible").count()).toBe(0);
  });
};
