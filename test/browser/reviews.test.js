import { describe, expect, test } from "vitest";
import { startReviews } from "../../examples/reviews/server/start.mjs";
import { onlyInAll } from "../support/tiers.mjs";
import { isInWindow } from "./reviews-helpers.js";
import { DRAFT, hold, pageOpener, reviewsIn, startExample } from "./support/example.js";

const openPage = pageOpener();
const CUT_REPLY = /ERR_INCOMPLETE_CHUNKED_ENCODING/;

// In CI, reviews-likes.test.js has the same page on React.
describe.each(["Preact", ...onlyInAll("React")])("the reviews page on %s", (name) => {
  const open = async (options, expected) => {
    const server = await startExample(startReviews, options);
    const url = server.links[`Reviews on ${name}`];
    const page = await openPage(url, expected);
    const more = page.getByRole("button", { name: "Show more reviews" });
    const settled = () => page.locator('[data-loading="false"]').waitFor();
    return { ...server, ...reviewsIn(page), page, url, more, settled };
  };
  const openLoaded = async (options, expected) => {
    const app = await open(options, expected);
    await app.page.getByText("1 viewing now").waitFor();
    await app.settled();
    return app;
  };

  test("is bundled with its own UI library alone, and no preact/compat", async () => {
    const { url } = await open();
    const script = await (await fetch(`${url}main.js`)).text();
    const uiFolders = script.match(/(?<=^\/\/ .*node_modules\/)(react|preact(\/compat)?)(?=\/)/gm);
    expect(new Set(uiFolders)).toEqual(new Set([name.toLowerCase()]));
  });

  test.each([true, false])("loads each part once (development: %s)", async (development) => {
    const { links, outcomes } = await startExample(startReviews, { development });
    const page = await openPage("about:blank");
    const { titles } = reviewsIn(page);
    const held = await hold(page, /kettle$/);
    await page.goto(links[`Reviews on ${name}`]);
    await page.getByText("Loading reviews…").waitFor();
    await expect.poll(() => held.length).toBe(1);
    // The list does not wait for the product.
    await expect.poll(() => outcomes(/reviews/)).toEqual([200]);
    await held[0]();
    await expect.poll(titles).toHaveLength(6);
    expect(await page.getByLabel("Ratings").locator("p").textContent()).toBe("4.316 reviews");
    expect(held).toHaveLength(1);
    expect(outcomes(/GET \/api\/kettle$/)).toEqual([200]);
    expect(outcomes(/reviews/)).toEqual([200]);
  });

  test("shows a failed load, and loads again on request", async () => {
    const { page, titles, network } = await open({
      conditions: { delay: 0, failing: "everything" },
    });
    await page.getByText("The server is failing on purpose.").waitFor();
    network.configure({ failing: "nothing" });
    await page.getByRole("button", { name: "Try again" }).click();
    await expect.poll(titles).toHaveLength(6);
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  test("loads more, a page at a time, to the end", async () => {
    const { page, more, titles, outcomes } = await openLoaded();
    const held = await hold(page, /after=/);
    await more.dblclick();
    await page.getByRole("button", { name: "Loading…" }).waitFor();
    await expect.poll(() => held.length).toBe(1);
    await held[0]();
    await expect.poll(titles).toHaveLength(12);
    await page.unrouteAll();

    await more.click();
    await expect.poll(titles).toHaveLength(16);
    expect(new Set(await titles()).size).toBe(16);
    expect(await page.locator(":focus").textContent()).toBe("No more reviews");
    await page.keyboard.press("Enter");
    expect(outcomes(/reviews/)).toEqual([200, 200, 200]);
  });

  test("keeps its rows when the next page fails, and tries that page again", async () => {
    const { page, more, titles, network, outcomes } = await openLoaded();
    network.configure({ failing: "everything" });
    await more.click();
    await page.getByText("The server is failing on purpose.").waitFor();
    expect(await titles()).toHaveLength(6);

    network.configure({ failing: "nothing" });
    await more.click();
    await expect.poll(titles).toHaveLength(12);
    expect(await page.getByRole("alert").count()).toBe(0);
    expect(outcomes(/reviews/)).toEqual([200, 503, 200]);
  });

  test("keeps every loaded row during and after the refresh that follows a post", async () => {
    const { page, more, post, titles } = await openLoaded();
    await more.click();
    await expect.poll(titles).toHaveLength(12);
    const before = await titles();
    const held = await hold(page, /after=/);
    await post(DRAFT);
    await expect.poll(() => held.length).toBe(1);
    expect(await titles()).toEqual(before);
    await held[0]();
    await expect.poll(titles).toEqual([DRAFT.title, ...before]);
  });

  test("searches reviews that have not loaded, and pages the matches", async () => {
    const { search, more, titles } = await openLoaded();
    await search.fill("oolong");
    await expect.poll(titles).toEqual(["Good for oolong too"]);
    await search.fill("the");
    await expect.poll(titles).toHaveLength(6);
    await more.click();
    await expect.poll(titles).toHaveLength(12);
  });

  test("keeps a draft over a reload, until it is posted", async () => {
    const { page, form, fields, submit, titles } = await openLoaded();
    const draft = async () => ({
      rating: await form
        .locator("input")
        .evaluateAll((all) => all.findIndex((one) => one.checked) + 1),
      title: await fields.title.inputValue(),
      body: await fields.body.inputValue(),
    });
    await form.getByLabel(`${DRAFT.rating} of 5`).check();
    await fields.title.pressSequentially(DRAFT.title);
    await fields.body.fill(DRAFT.body);
    await page.reload();
    await submit.waitFor();
    expect(await draft()).toEqual(DRAFT);

    await submit.click();
    await expect.poll(titles).toContain(DRAFT.title);
    expect(await draft()).toEqual({ rating: 0, title: "", body: "" });
    await page.reload();
    await submit.waitFor();
    expect(await draft()).toEqual({ rating: 0, title: "", body: "" });
  });

  test("searches once for a burst of typing", async () => {
    const { page, search, titles, network } = await openLoaded();
    await page.clock.install({ time: 0 });
    await page.clock.pauseAt(60_000);
    for (const key of "green") {
      await search.press(key);
      await page.clock.runFor(100);
    }
    await page.clock.resume();
    await expect.poll(titles).toEqual(["Green tea is no longer bitter"]);
    const searches = network.requests.filter(({ path }) => /q=\w/.test(path));
    expect(searches.map(({ path }) => path)).toEqual(["/api/kettle/reviews?q=green"]);

    await search.fill("no such & words");
    await page.getByText("No review mentions that.").waitFor();
    await search.fill("");
    await expect.poll(titles).toHaveLength(6);
  });

  test("aborts a search that a newer one supersedes", async () => {
    const { page, search, titles, network, outcomes } = await openLoaded();
    network.configure({ delay: 10_000 });
    await search.fill("spout");
    await expect.poll(() => outcomes(/q=\w/)).toEqual(["open"]);
    expect(await titles()).toHaveLength(6);

    network.configure({ delay: 0 });
    await search.fill("lid");
    await expect.poll(titles).toEqual(["The lid is a tight fit"]);
    await expect.poll(() => outcomes(/q=\w/)).toEqual(["aborted", 200]);
    await page.getByLabel("Latest requests").getByText("aborted").waitFor();
  });

  test("keeps a rejected review beside its errors, and posts the corrected one", async () => {
    const { page, form, fields, post, titles, outcomes } = await openLoaded();
    await post({ title: "A fine title", body: "Too short" });
    await form.getByText("Choose from 1 to 5 stars.").waitFor();
    await form.getByText("Write at least 20 characters.").waitFor();
    expect(await fields.title.inputValue()).toBe("A fine title");
    expect(await fields.body.inputValue()).toBe("Too short");
    expect(await fields.title.getAttribute("aria-invalid")).toBe("false");
    expect(await fields.body.getAttribute("aria-invalid")).toBe("true");

    await post(DRAFT);
    await form.getByText("Your review is posted.").waitFor();
    await expect.poll(titles).toHaveLength(7);
    expect((await titles())[0]).toBe(DRAFT.title);
    await expect
      .poll(() => page.getByLabel("Ratings").locator("p").textContent())
      .toBe("4.117 reviews");
    expect(await fields.body.inputValue()).toBe("");
    expect(await form.locator('[aria-invalid="true"]').count()).toBe(0);
    expect(outcomes(/POST/)).toEqual([422, 200]);
  });

  test("a post keeps the search, and reloads list and ratings with one request each", async () => {
    const { search, post, titles, outcomes } = await openLoaded();
    await search.fill("lid");
    await expect.poll(titles).toHaveLength(1);
    await post({ ...DRAFT, title: "A solid lid" });
    await expect.poll(titles).toEqual(["A solid lid", "The lid is a tight fit"]);
    expect(await search.inputValue()).toBe("lid");
    await expect.poll(() => outcomes(/GET \/api\/kettle$/)).toEqual([200, 200]);
    expect([outcomes(/q=lid$/), outcomes(/q=$/)]).toEqual([[200, 200], [200]]);
  });

  test("keeps the page and its input when a reload fails", async () => {
    const { page, fields, post, titles, network, settled } = await openLoaded();
    const held = await hold(page, /(kettle|q=)$/);
    await post(DRAFT);
    await expect.poll(() => held.length).toBe(2);
    await fields.title.fill("Half typed");
    network.configure({ failing: "everything" });
    for (const release of held) await release();
    await settled();
    await page.getByText("The server is failing on purpose.").waitFor();
    expect(await titles()).toHaveLength(6);

    network.configure({ failing: "nothing" });
    await page.unrouteAll();
    await page.getByRole("button", { name: "Try again" }).click();
    await expect.poll(titles).toHaveLength(7);
    expect(await fields.title.inputValue()).toBe("Half typed");
  });

  test("keeps a review that the server failed to save", async () => {
    const { form, fields, post, network } = await openLoaded();
    network.configure({ failing: "writes" });
    await post(DRAFT);
    await form.getByText("Not posted. The server is failing on purpose.").waitFor();
    expect(await fields.body.inputValue()).toBe(DRAFT.body);
  });

  test("posts once, however often the form is submitted meanwhile or just after", async () => {
    const { page, form, fields, submit, settled, post, titles, outcomes } = await openLoaded();
    const held = await hold(page, /reviews$/);
    await post(DRAFT);
    await page.getByText("Posting…").waitFor();
    await fields.title.press("Enter");
    await expect.poll(() => held.length).toBe(1);
    await held[0]();
    await expect.poll(titles).toHaveLength(7);
    await submit.click({ force: true });
    await settled();
    expect(await form.textContent()).toContain("Your review is posted.");
    expect(held).toHaveLength(1);
    expect(outcomes(/POST/)).toEqual([200]);
  });

  test("keeps what is typed while a post is on its way", async () => {
    const { page, form, fields, post, titles } = await openLoaded();
    const held = await hold(page, /reviews$/);
    await post(DRAFT);
    await expect.poll(() => held.length).toBe(1);
    await fields.title.fill("My next review");
    await held[0]();
    await form.getByText("Your review is posted.").waitFor();
    await expect.poll(() => fields.body.inputValue()).toBe("");
    expect(await fields.title.inputValue()).toBe("My next review");

    await page.unrouteAll();
    await post({ ...DRAFT, title: "My next review" });
    await expect
      .poll(async () => (await titles()).slice(0, 2))
      .toEqual(["My next review", DRAFT.title]);
  });

  test("posts once when a reply is lost and the review is posted again, after a reload", async () => {
    const { page, form, submit, post, titles, network, settled } = await openLoaded({}, CUT_REPLY);
    network.configure({ failing: "replies" });
    await post(DRAFT);
    await form.getByText("may or may not be posted").waitFor();
    expect(await form.textContent()).not.toContain("Not posted");

    network.configure({ failing: "nothing" });
    await page.reload();
    await submit.click();
    await form.getByText("Your review is posted.").waitFor();
    await settled();
    expect((await titles()).filter((title) => title === DRAFT.title)).toHaveLength(1);
  });

  test("asks before an edit of a review whose reply was lost becomes a second one", async () => {
    const { form, submit, post, titles, network } = await openLoaded({}, /CHUNKED|409/);
    network.configure({ failing: "replies" });
    await post(DRAFT);
    await form.getByText("may or may not be posted").waitFor();

    network.configure({ failing: "nothing" });
    await post({ ...DRAFT, title: "Edited" });
    await form.getByText("was posted before you edited it").waitFor();
    await submit.click();
    await expect.poll(async () => (await titles()).slice(0, 2)).toEqual(["Edited", DRAFT.title]);
    expect(await titles()).toHaveLength(8);
  });

  test("shows a failed search in place of the old rows, beneath the box", async () => {
    const { page, search, titles, network } = await openLoaded();
    await page.setViewportSize({ width: 320, height: 640 });
    await search.evaluate((box) => box.scrollIntoView());
    network.configure({ failing: "everything" });
    await search.fill("lid");
    expect(await isInWindow(page.getByRole("alert"))).toBe(true);
    expect(await titles()).toEqual([]);

    network.configure({ failing: "nothing" });
    await page.getByRole("button", { name: "Try again" }).click();
    await expect.poll(titles).toEqual(["The lid is a tight fit"]);
  });

  test("closes its connection while its tab is hidden", async () => {
    const { page, outcomes } = await openLoaded();
    const setHidden = (value) =>
      page.evaluate((value) => {
        Object.defineProperty(document, "hidden", { value, configurable: true });
        document.dispatchEvent(new Event("visibilitychange"));
      }, value);
    await setHidden(true);
    await expect.poll(() => outcomes(/viewers/)).toEqual(["closed"]);
    await setHidden(false);
    await expect.poll(() => outcomes(/viewers/)).toEqual(["closed", "open"]);
  });

  test("counts viewers live, and closes its connection when paused", async () => {
    const { page, url, outcomes } = await openLoaded();
    const other = await openPage(url);
    await page.getByText("2 viewing now").waitFor();

    await other.getByRole("button", { name: "Pause" }).click();
    await other.getByText("Live count paused").waitFor();
    await page.getByText("1 viewing now").waitFor();
    expect(outcomes(/viewers/)).toEqual(["open", "closed"]);

    await other.getByRole("button", { name: "Resume" }).click();
    await other.getByText("2 viewing now").waitFor();
    await page.close();
    await other.getByText("1 viewing now").waitFor();
    expect(outcomes(/viewers/)).toEqual(["closed", "closed", "open"]);
  });

  test("sets the server's delay and failures from its controls", async () => {
    const { page, origin } = await openLoaded();
    await page.getByRole("radio", { name: "1 s" }).click();
    await page.getByLabel("writes").click();
    await expect
      .poll(async () => (await (await fetch(`${origin}/network`)).json()).conditions)
      .toEqual({ delay: 1000, failing: "writes" });
    expect(await page.getByLabel("writes").isChecked()).toBe(true);
  });

  test("the Server panel recovers from a cut in the network", async () => {
    const { page } = await openLoaded({}, /ERR_INTERNET_DISCONNECTED/);
    await page.context().setOffline(true);
    await page.getByText("No answer from the server").waitFor();
    await page.context().setOffline(false);
    await page.getByLabel("Latest requests").waitFor();
  });

  test("fits a phone's width", async () => {
    const { page } = await openLoaded();
    await page.setViewportSize({ width: 320, height: 640 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });
});
