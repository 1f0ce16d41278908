import { describe, expect, test } from "vitest";
import { startReviews } from "../../examples/reviews/server/start.mjs";
import { DRAFT, hold, pageOpener, reviewsIn, startExample } from "./support/example.js";

const openPage = pageOpener();

describe.each(["React", "Preact"])("the reviews page on %s", (name) => {
  const open = async (options) => {
    const server = await startExample(startReviews, options);
    const url = server.links[`Reviews on ${name}`];
    const page = await openPage(url);
    return { ...server, ...reviewsIn(page), page, url };
  };
  const openLoaded = async (options) => {
    const app = await open(options);
    await app.page.getByText("1 viewing now").waitFor();
    return app;
  };

  test("is bundled with its own UI library alone, and no preact/compat", async () => {
    const { url } = await open();
    const script = await (await fetch(`${url}main.js`)).text();
    const uiFolders = script.match(/(?<=^\/\/ .*node_modules\/)(react|preact(\/compat)?)(?=\/)/gm);
    expect(new Set(uiFolders)).toEqual(new Set([name.toLowerCase()]));
  });

  test.each([true, false])("loads with one request (development: %s)", async (development) => {
    const { links, outcomes } = await startExample(startReviews, { development });
    const page = await openPage("about:blank");
    const { titles } = reviewsIn(page);
    const held = await hold(page, /kettle$/);
    await page.goto(links[`Reviews on ${name}`]);
    await page.getByText("Loading reviews…").waitFor();
    await expect.poll(() => held.length).toBe(1);
    await held[0]();
    await expect.poll(titles).toHaveLength(6);
    expect(await page.getByLabel("Ratings").locator("p").textContent()).toBe("4.36 reviews");
    expect(held).toHaveLength(1);
    expect(outcomes(/GET \/api\/kettle$/)).toEqual([200]);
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
    const searches = network.requests.filter(({ path }) => path.includes("search"));
    expect(searches.map(({ path }) => path)).toEqual(["/api/kettle/search?q=green"]);

    await search.fill("no such & words");
    await page.getByText("No review mentions that.").waitFor();
    await search.fill("");
    await expect.poll(titles).toHaveLength(6);
  });

  test("aborts a search that a newer one supersedes", async () => {
    const { page, search, titles, network, outcomes } = await openLoaded();
    network.configure({ delay: 10_000 });
    await search.fill("spout");
    await expect.poll(() => outcomes(/search/)).toEqual(["open"]);
    expect(await titles()).toHaveLength(6);

    network.configure({ delay: 0 });
    await search.fill("lid");
    await expect.poll(titles).toEqual(["The lid is a tight fit"]);
    await expect.poll(() => outcomes(/search/)).toEqual(["aborted", 200]);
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
    expect(await page.getByLabel("Ratings").locator("p").textContent()).toBe("3.97 reviews");
    expect(await fields.body.inputValue()).toBe("");
    expect(await form.locator('[aria-invalid="true"]').count()).toBe(0);
    expect(outcomes(/POST/)).toEqual([422, 200]);
  });

  test("a post clears the search, and reloads list and ratings with one request", async () => {
    const { search, post, titles, outcomes } = await openLoaded();
    await search.fill("lid");
    await expect.poll(titles).toHaveLength(1);
    await post(DRAFT);
    await expect.poll(titles).toHaveLength(7);
    expect(await search.inputValue()).toBe("");
    expect(outcomes(/GET \/api\/kettle$/)).toEqual([200, 200]);
  });

  test("keeps the page and its input when a reload fails", async () => {
    const { page, fields, post, titles, network } = await openLoaded();
    const held = await hold(page, /kettle$/);
    await post(DRAFT);
    await expect.poll(() => held.length).toBe(1);
    await fields.title.fill("Half typed");
    network.configure({ failing: "everything" });
    await held[0]();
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

  test("posts once, however often the form is submitted meanwhile", async () => {
    const { page, fields, post, titles, outcomes } = await openLoaded();
    const held = await hold(page, /reviews$/);
    await post(DRAFT);
    await page.getByText("Posting…").waitFor();
    await fields.title.press("Enter");
    await expect.poll(() => held.length).toBe(1);
    await held[0]();
    await expect.poll(titles).toHaveLength(7);
    expect(held).toHaveLength(1);
    expect(outcomes(/POST/)).toEqual([200]);
  });

  test("shows likes at once, and rolls back only the one that fails", async () => {
    const { page, like, network, outcomes } = await openLoaded();
    const held = await hold(page, /likes$/);
    await like.dblclick();
    await expect.poll(() => like.textContent()).toBe("26");
    expect(outcomes(/likes/)).toEqual([]);

    network.configure({ failing: "writes" });
    await expect.poll(() => held.length).toBe(1);
    await held[0]();
    await page.getByText("Your like could not be saved.").waitFor();
    expect(await like.textContent()).toBe("25");

    network.configure({ failing: "nothing" });
    await expect.poll(() => held.length).toBe(2);
    await held[1]();
    await expect.poll(() => like.getAttribute("aria-busy")).toBe("false");
    expect(await like.textContent()).toBe("25");
    expect(outcomes(/likes/)).toEqual([503, 200]);
  });

  test("keeps a like that is saved while a search hides its review", async () => {
    const { page, like, search, titles, outcomes } = await openLoaded();
    const held = await hold(page, /likes$/);
    await like.click();
    await search.fill("lid");
    await expect.poll(titles).toHaveLength(1);
    await held[0]();
    await search.fill("");
    await expect.poll(() => like.textContent()).toBe("25");
    expect(outcomes(/likes/)).toEqual([200]);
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

  test("fits a phone's width", async () => {
    const { page } = await openLoaded();
    await page.setViewportSize({ width: 320, height: 640 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
  });
});
