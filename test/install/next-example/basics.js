// One pass over each feature, in which StrictMode and the warnings of development could show a fault.
import { expect, test } from "vitest";
import { openTab } from "../support/next-shop.js";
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
  openKettleFromList,
  REVIEW,
  serverLog,
} from "./shop.js";

/** Opens the kettle's page as the server sent it. Its scripts wait for `sendScripts`. */
const openUnhydrated = async () => {
  let sendScripts;
  const arrived = new Promise((resolve) => (sendScripts = resolve));
  const prepare = (page) =>
    page.route("**/_next/**/*.js", (route) => arrived.then(() => route.continue()));
  const tab = await openTab(browser, `${app.origin}/products/kettle`, { prepare });
  return { ...tab, sendScripts };
};

export const testBasics = ({ command }) => {
  test("a navigation loads only on the server, and Back and Forward load nothing", async () => {
    const tab = await openKettleFromList();
    await tab.page.goBack();
    await tab.shows("Jointed desk lamp");
    await tab.page.goForward();
    await tab.shows(FIRST_REVIEW);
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

  test("a review that is posted before hydration stays on the page", async () => {
    const tab = await openUnhydrated();
    await tab.fill(REVIEW);
    await tab.field("Title").press("Enter");
    tab.sendScripts();
    await tab.press("Post review");
    await tab.shows("7 reviews");
    expect(tab.page.url()).toBe(`${app.origin}/products/kettle`);
  });

  test("a key that is typed before hydration is added to the saved draft, once", async () => {
    const tab = await openUnhydrated();
    await tab.field("Review").press("S");
    await tab.page.evaluate(
      (draft) => localStorage.setItem('user:"Home":review draft of kettle', JSON.stringify(draft)),
      REVIEW,
    );
    tab.sendScripts();
    await tab.hydrated();
    await expect.poll(tab.draft).toEqual({ ...REVIEW, body: `${REVIEW.body} S` });
    await tab.page.keyboard.type("o");
    await tab.follow("All products");
    await tab.follow("Gooseneck kettle");
    await expect.poll(tab.draft).toEqual({ ...REVIEW, body: `${REVIEW.body} So` });
  });
};
