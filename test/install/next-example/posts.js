// A post that is slow, fails or loses its reply.
import { expect, test } from "vitest";
import { api, FIRST_REVIEW, NO_DRAFT, openKettle, REVIEW } from "./shop.js";

export const testPosts = () => {
  test("a post that fails after its form has gone says so, and can be posted again", async () => {
    const tab = await openKettle({ expected: /status of 503/ });
    const release = api.holdPosts();
    await tab.post(REVIEW);
    await tab.follow("All products");
    await tab.shows("Jointed desk lamp");
    api.failWhen(({ method }) => method === "POST");
    release();
    await tab.shows(`Your review “${REVIEW.title}” was not posted.`);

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

  test("a post whose reply is lost after its form has gone is not said to have failed", async () => {
    const tab = await openKettle({ expected: /ERR_FAILED/ });
    const loseReply = async (route) => route.fetch().then(() => route.abort());
    await tab.page.route("**/api/**/reviews", loseReply, { times: 1 });
    const release = api.holdPosts();
    await tab.post(REVIEW);
    await tab.follow("All products");
    await tab.shows("Jointed desk lamp");
    release();
    await tab.shows(`Your review “${REVIEW.title}” may or may not be posted.`);
    await tab.shows("7 reviews");
  });

  test("with no network, a post shows one problem, and a sign-in and Refresh wait", async () => {
    const tab = await openKettle({ expected: /ERR_INTERNET_DISCONNECTED/ });
    await tab.page.context().setOffline(true);
    await tab.post(REVIEW);
    await tab.shows("may or may not be posted");
    await tab.press("Refresh");
    await tab.press("Sign in as Office");
    await tab.shows("No connection.");
    await api.forget();
    await tab.shows(FIRST_REVIEW);
    expect(await tab.mostProblems()).toBe(1);
    await tab.page.context().setOffline(false);
    await tab.shows("Yours, from Office");
  });
};
