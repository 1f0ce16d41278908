// A change of account, in this tab or in another.
import { expect, test } from "vitest";
import { openTab } from "../support/next-shop.js";
import {
  api,
  app,
  browser,
  byBrowser,
  byServer,
  expectNoWaitOrLog,
  gets,
  KETTLE,
  NO_DRAFT,
  open,
  openKettle,
  REVIEW,
  serverLog,
} from "./shop.js";

const signInBeside = async (tab, user) => {
  const other = await openTab(browser, app.origin, { beside: tab });
  await other.hydrated();
  await other.press(`Sign in as ${user}`);
  await other.shows(`Delivered to ${user}`);
  await tab.page.bringToFront();
};

export const testUsers = () => {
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

  test("after a sign-in in another tab, a post is refused, and waits for its own user", async () => {
    const tab = await openKettle({ expected: /status of 401/ });
    await signInBeside(tab, "Office");
    await tab.post(REVIEW);
    await tab.shows("Not posted. This browser is now signed in to another account.");
    expect(await tab.draft()).toEqual(REVIEW);

    await api.forget();
    expect(await tab.mostProblems()).toBe(1);

    await tab.press("Use that account");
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

  test("a post that a change of account stops is told of, and its draft is kept", async () => {
    const tab = await openKettle({ expected: /A write was stopped/ });
    const release = api.holdPosts();
    await tab.post(REVIEW);
    await tab.press("Sign in as Office");
    await tab.shows("The account changed while a review was on its way");
    await tab.shows("Yours, from Office");
    expect((await tab.screens()).join()).not.toContain(REVIEW.title);
    release();
    await tab.press("Dismiss");
    await tab.press("Sign in as Home");
    await tab.shows("Yours, from Home");
    await expect.poll(tab.draft).toEqual(REVIEW);
    expect(await tab.page.locator(".problem:visible").count()).toBe(0);
  });
};
