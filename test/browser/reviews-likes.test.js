// The most liked review shows twice: as "Most liked", and in the list. Each test here watches both.
import { describe, expect, test } from "vitest";
import { startReviews } from "../../examples/reviews/server/start.mjs";
import { onlyInAll } from "../support/tiers.mjs";
import { isInWindow } from "./reviews-helpers.js";
import { DRAFT, hold, pageOpener, reviewsIn, startExample } from "./support/example.js";

const openPage = pageOpener();
const TITLE = "Pours exactly where you point it";
const FAILED_LIKE = `Your like of “${TITLE}” could not be saved.`;
const NETWORK_FAULT = /ERR_INCOMPLETE_CHUNKED_ENCODING|ERR_FAILED/;
const LIKES = /likes$/;

/** Runs in the page. After every change, it notes what both buttons say, as in "25♥". */
const recordFrames = (title) => {
  const read = (root) => {
    const button = root?.querySelector(".like");
    return button && button.textContent + (button.ariaPressed === "true" ? "♥" : "");
  };
  const record = () => {
    const rows = [...document.querySelectorAll("article")];
    const row = rows.find((each) => each.querySelector("h3").textContent === title);
    window.likeFrames.push([read(document.querySelector(".favourite")), read(row)]);
  };
  window.likeFrames = [];
  record();
  const changes = { subtree: true, childList: true, characterData: true, attributes: true };
  new MutationObserver(record).observe(document.body, changes);
};

// In CI, reviews.test.js has the same page on Preact.
describe.each(["React", ...onlyInAll("Preact")])("likes on %s", (name) => {
  const open = async () => {
    const server = await startExample(startReviews);
    const page = await openPage(server.links[`Reviews on ${name}`], NETWORK_FAULT);
    const settled = () => page.locator('[data-loading="false"]').waitFor();
    await page.getByText("1 viewing now").waitFor();
    await settled();
    await page.evaluate(recordFrames, TITLE);
    const [favourite, row] = ["Most liked", "Reviews"].map(
      (name) => reviewsIn(page.getByRole("region", { name, exact: true })).like,
    );
    /** Each count that has shown, in order. It fails if the two buttons have ever differed. */
    const history = async () => {
      const frames = await page.evaluate(() => window.likeFrames);
      expect(frames.filter(([one, other]) => other && one !== other)).toEqual([]);
      return frames.map(([one]) => one).filter((one, index, all) => one !== all[index - 1]);
    };
    const saved = () => page.locator('.favourite .like[aria-busy="false"]').waitFor();
    const likeAsAnother = () =>
      fetch(`${server.origin}/api/kettle/reviews/1/likes`, {
        method: "POST",
        headers: { "content-type": "application/json", "x-visitor": "another" },
        body: JSON.stringify({ isLiked: true }),
      });
    const parts = { favourite, row, history, saved, settled, likeAsAnother };
    return { ...server, ...reviewsIn(page), page, ...parts };
  };

  /** Lets the `index`th request that has been held go on, once it has been made. */
  const release = async (held, index) => {
    await expect.poll(() => held.length).toBeGreaterThan(index);
    await held[index]();
  };

  test("a like costs one request, lasts over a reload, and can be taken back", async () => {
    const { page, favourite, row, history, saved, outcomes, likeAsAnother } = await open();
    await likeAsAnother();
    await row.click();
    await saved();
    // The reply brings the other visitor's like.
    expect(await history()).toEqual(["24", "25♥", "26♥"]);
    expect([outcomes(LIKES), outcomes(/GET.*(kettle|q=)$/)]).toEqual(Array(2).fill([200, 200]));

    await page.reload();
    await row.waitFor();
    await page.evaluate(recordFrames, TITLE);
    await favourite.click();
    await saved();
    expect(await history()).toEqual(["26♥", "25"]);
  });

  test("a like that fails is taken back in both places, and can be tried again", async () => {
    const { page, row, history, saved, network, outcomes } = await open();
    network.configure({ failing: "everything" });
    await row.click();
    await page.getByText(FAILED_LIKE).waitFor();
    network.configure({ failing: "nothing" });
    await page.getByRole("button", { name: "Try again" }).click();
    await expect.poll(() => outcomes(LIKES)).toEqual([503, 200]);
    await saved();
    expect(await history()).toEqual(["24", "25♥", "24", "25♥"]);
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  test("of several presses the last counts, whichever fail", async () => {
    const { page, row, history, saved, network, outcomes } = await open();
    const held = await hold(page, LIKES);
    await row.click({ clickCount: 3 });
    network.configure({ failing: "writes" });
    await release(held, 0);
    await page.getByText(FAILED_LIKE).waitFor();
    network.configure({ failing: "nothing" });
    await release(held, 1);
    await release(held, 2);
    await saved();
    await page.getByRole("alert").waitFor({ state: "detached" });
    expect(await history()).toEqual(["24", "25♥", "24", "25♥"]);
    expect(outcomes(LIKES)).toEqual([503, 200, 200]);
  });

  test("searches and a post's reload show a like once, before and after the server has it", async () => {
    const { page, row, history, saved, settled, search, titles, post, outcomes } = await open();
    const steps = [];
    await page.route(LIKES, async (route) => {
      await new Promise((send) => steps.push(send));
      const response = await route.fetch();
      await new Promise((reply) => steps.push(reply));
      await route.fulfill({ response });
    });
    await row.click();
    await search.fill("spout");
    await expect.poll(titles).toHaveLength(2);
    await release(steps, 0);
    await expect.poll(() => steps.length).toBe(2);
    await search.fill("lid");
    await expect.poll(titles).toEqual(["The lid is a tight fit"]);
    await post(DRAFT);
    await page.getByLabel("Ratings").getByText("17 reviews").waitFor();
    await search.fill("drips");
    await expect.poll(titles).toEqual([TITLE]);
    await release(steps, 1);
    await saved();
    await settled();
    expect(await history()).toEqual(["24", "25♥"]);
    expect([outcomes(/q=spout/), outcomes(/q=drips/)]).toEqual([[200], [200]]);
  });

  test("a like during a search reaches the old rows, and an answer from before it", async () => {
    const { page, row, history, saved, search, titles, outcomes } = await open();
    const answers = [];
    await page.route(/q=spout/, async (route) => {
      const response = await route.fetch();
      answers.push(() => route.fulfill({ response }));
    });
    await search.fill("spout");
    await expect.poll(() => answers.length).toBe(1);
    await row.click();
    await expect.poll(() => outcomes(LIKES)).toEqual([200]);
    await saved();
    await release(answers, 0);
    await expect.poll(titles).toHaveLength(2);
    expect([await history(), outcomes(/q=spout/)]).toEqual([["24", "25♥"], [200]]);
  });

  test("another visitor's like, which a search brings, shows in both places", async () => {
    const { history, search, titles, likeAsAnother } = await open();
    await likeAsAnother();
    await search.fill("spout");
    await expect.poll(titles).toHaveLength(2);
    expect(await history()).toEqual(["24", "25"]);
  });

  test("with no reply, a like stays if the server has it, and fails if not", async () => {
    const { page, row, history, saved, network, outcomes } = await open();
    network.configure({ failing: "replies" });
    await row.click();
    await expect.poll(() => outcomes(LIKES)).toEqual(["closed", 200]);
    await saved();
    expect([await history(), await page.getByRole("alert").count()]).toEqual([["24", "25♥"], 0]);

    // Neither the change nor the first question about it gets through.
    await page.route(LIKES, (route) => route.abort(), { times: 2 });
    await row.click();
    await page.getByText("could not be taken back").waitFor();
    expect(await history()).toEqual(["24", "25♥", "24", "25♥"]);
  });

  test("a reload asks first while a like is unsent, and not after", async () => {
    const { page, row, saved } = await open();
    const asked = [];
    page.on("dialog", (dialog) => dialog.dismiss().then(() => asked.push(dialog.type())));
    const held = await hold(page, LIKES);
    await row.click();
    await expect.poll(() => held.length).toBe(1);
    await page.evaluate(() => void setTimeout(() => location.reload()));
    await expect.poll(() => asked).toEqual(["beforeunload"]);
    await release(held, 0);
    await saved();
    await page.reload();
    expect(asked).toHaveLength(1);
  });

  test("a failure shows after its row has gone, within the window and above the inspector", async () => {
    const { page, row, history, search, titles, network } = await open();
    await page.setViewportSize({ width: 320, height: 640 });
    await page.getByRole("button", { name: "Inspect", exact: true }).click();
    const inspector = page.getByRole("region", { name: "Inspector" });
    await inspector.waitFor();
    const held = await hold(page, LIKES);
    await row.click();
    await search.fill("lid");
    await expect.poll(titles).toHaveLength(1);
    network.configure({ failing: "writes" });
    await release(held, 0);
    const notice = page.getByRole("alert").filter({ hasText: FAILED_LIKE });
    expect(await isInWindow(notice)).toBe(true);
    const { y, height } = await notice.boundingBox();
    expect(y + height).toBeLessThanOrEqual((await inspector.boundingBox()).y);
    await notice.getByRole("button", { name: "Dismiss" }).click();
    await notice.waitFor({ state: "detached" });
    expect(await history()).toEqual(["24", "25♥", "24"]);
  });
});
