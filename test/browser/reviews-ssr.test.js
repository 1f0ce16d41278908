import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startSsr } from "../../examples/ssr/start.mjs";
import { DRAFT, hold, pageOpener, reviewsIn, startExample } from "./support/example.js";

const openPage = pageOpener();
const PRODUCT_REQUESTS = /GET \/api\/\w+$/;
// React logs the error of a boundary that the server gave up on, and of one that catches.
const REACT_RECOVERY = /The server is failing on purpose/;

const serveOn = async (name, options) => {
  const server = await startExample(startSsr, options);
  const serverLog = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => serverLog.mockRestore());
  return { ...server, serverLog, url: server.links[`Server rendering on ${name}`] };
};

/** Opens the page as the server sent it. Its script runs only once `hydrate` is called. */
const openUnhydrated = async (url, expected) => {
  const page = await openPage("about:blank", expected);
  const held = await hold(page, /client\.js$/);
  await page.goto(url, { waitUntil: "commit" });
  await expect.poll(() => held.length).toBe(1);
  return { page, hydrate: held[0] };
};

describe.each(["React", "Preact"])("server rendering on %s", (name) => {
  test("has the visitor's like in its HTML", async () => {
    const { url, outcomes } = await serveOn(name);
    const page = await openPage(url);
    const { like } = reviewsIn(page);
    await page.getByText("1 viewing now").waitFor();
    await like.click();
    await expect.poll(() => outcomes(/likes/)).toEqual([200]);
    const html = await (await page.request.get(url)).text();
    expect(html.match(/25 so far" aria-pressed="true"/g)).toHaveLength(2);
  });

  test.each([true, false])(
    "hydrates with no second request and no mismatch (development: %s)",
    async (development) => {
      const { url, outcomes, serverLog } = await serveOn(name, { development });
      const { page, hydrate } = await openUnhydrated(url);
      const { titles, post } = reviewsIn(page);
      await page.getByRole("heading", { name: "Jointed desk lamp" }).waitFor();
      expect(await titles()).toHaveLength(6);

      // Preact repairs a mismatch in silence, so compare the page before and after.
      const main = page.locator("main");
      const elements = await main.evaluateHandle((node) => [...node.querySelectorAll("*")]);
      const text = await main.textContent();
      await hydrate();
      await page.getByText("1 viewing now").waitFor();
      expect(await main.textContent()).toBe(text.replace("Connecting…", "1 viewing now"));
      expect(await elements.evaluate((all) => all.filter((node) => !node.isConnected))).toEqual([]);
      expect(outcomes(PRODUCT_REQUESTS)).toEqual([200, 200]);
      expect(outcomes(/reviews/)).toEqual([200]);

      await post(DRAFT);
      await expect.poll(titles).toHaveLength(7);
      expect(outcomes(/GET \/api\/kettle$/)).toEqual([200, 200]);
      expect(outcomes(/GET \/api\/lamp$/)).toEqual([200]);
      expect(serverLog).not.toHaveBeenCalled();
    },
  );

  test("goes on from the server's page, and shows a stored draft after hydrating", async () => {
    const { url, outcomes, serverLog } = await serveOn(name);
    const page = await openPage(url);
    const { titles, fields, form } = reviewsIn(page);
    await page.getByText("1 viewing now").waitFor();
    await page.getByRole("button", { name: "Show more reviews" }).click();
    await expect.poll(titles).toHaveLength(12);
    expect(outcomes(/reviews/)).toEqual([200, 200]);

    await form.getByLabel("2 of 5").check();
    await fields.body.fill(DRAFT.body);
    await page.reload();
    await expect.poll(() => fields.body.inputValue()).toBe(DRAFT.body);
    expect(await form.getByLabel("2 of 5").isChecked()).toBe(true);
    expect(serverLog).not.toHaveBeenCalled();
  });

  test("keeps what was typed before hydration", async () => {
    const { page, hydrate } = await openUnhydrated((await serveOn(name)).url);
    const { fields, form } = reviewsIn(page);
    await form.getByLabel("2 of 5").check();
    await fields.title.fill(DRAFT.title);
    await hydrate();
    await page.getByText("1 viewing now").waitFor();
    await fields.body.fill(DRAFT.body);
    expect(await fields.title.inputValue()).toBe(DRAFT.title);
    expect(await form.getByLabel("2 of 5").isChecked()).toBe(true);
  });

  test("adds a key that is typed before hydration to the saved draft", async () => {
    const { page, hydrate } = await openUnhydrated((await serveOn(name)).url);
    const { fields, form } = reviewsIn(page);
    await page.evaluate(
      (draft) => localStorage.setItem("review draft of kettle", JSON.stringify(draft)),
      DRAFT,
    );
    await fields.body.press("S");
    await hydrate();
    await page.getByText("1 viewing now").waitFor();
    await page.keyboard.type("o");
    expect(await fields.body.inputValue()).toBe(`${DRAFT.body} So`);
    expect(await fields.title.inputValue()).toBe(DRAFT.title);
    expect(await form.getByLabel("1 of 5").isChecked()).toBe(true);
  });

  test.each(["title", "body", "search"])(
    "leaves the caret where it was in the %s",
    async (part) => {
      const { page, hydrate } = await openUnhydrated((await serveOn(name)).url);
      const { fields, search } = reviewsIn(page);
      const field = fields[part] ?? search;
      await field.pressSequentially("ld");
      await field.press("ArrowLeft");
      await hydrate();
      await page.getByText("1 viewing now").waitFor();
      await page.keyboard.type("i");
      expect(await field.inputValue()).toBe("lid");
    },
  );

  test("stays on the page if a review is posted before hydration, and posts it after", async () => {
    const { url } = await serveOn(name);
    const { page, hydrate } = await openUnhydrated(url);
    const { fields, form, submit, titles } = reviewsIn(page);
    await form.getByLabel("2 of 5").check();
    await fields.body.fill(DRAFT.body);
    await fields.title.fill(DRAFT.title);
    await fields.title.press("Enter");
    await submit.click({ force: true });
    await hydrate();
    await submit.click();
    await expect.poll(titles).toContain(DRAFT.title);
    expect(page.url()).toBe(url);
  });

  test("searches for what was typed before hydration", async () => {
    const { page, hydrate } = await openUnhydrated((await serveOn(name)).url);
    const { search, titles } = reviewsIn(page);
    await search.fill("lid");
    await hydrate();
    await expect.poll(titles).toEqual(["The lid is a tight fit"]);
    expect(await search.inputValue()).toBe("lid");
  });

  test("loads afresh for each request, and keeps a closing script tag as text", async () => {
    const { url, outcomes } = await serveOn(name);
    const title = "</script><script>throw 1</script>";
    expect(await (await fetch(url)).text()).not.toContain("throw 1");
    await fetch(new URL("/api/kettle/reviews", url), {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ ...DRAFT, title, writeId: "1" }),
    });

    const page = await openPage(url);
    await page.getByText("1 viewing now").waitFor();
    expect((await reviewsIn(page).titles())[0]).toBe(title);
    expect(outcomes(PRODUCT_REQUESTS)).toEqual([200, 200, 200, 200]);
  });

  test("leaves to the browser what failed on the server", async () => {
    const conditions = { delay: 0, failing: "everything" };
    const { url, network, serverLog } = await serveOn(name, { conditions });
    const { page, hydrate } = await openUnhydrated(url, REACT_RECOVERY);
    await page.getByText("Loading reviews…").waitFor();
    expect(String(serverLog.mock.calls[0])).toContain("failing on purpose");

    network.configure({ failing: "nothing" });
    await hydrate();
    await expect.poll(reviewsIn(page).titles).toHaveLength(6);
    await page.getByRole("heading", { name: "Jointed desk lamp" }).waitFor();
  });

  test("aborts its prefetch when the visitor leaves", async () => {
    const { url, outcomes, serverLog } = await serveOn(name, { conditions: { delay: 10_000 } });
    const visitor = new AbortController();
    const visit = fetch(url, { signal: visitor.signal });
    await expect.poll(() => outcomes(/kettle/)).toEqual(["open", "open"]);
    visitor.abort();
    await expect(visit).rejects.toThrow("aborted");
    await expect.poll(() => new Set(outcomes(/api/))).toEqual(new Set(["aborted"]));
    expect(serverLog).not.toHaveBeenCalled();
  });
});

describe("streaming on React", () => {
  test("shows the prefetched product while the other loads, and aborts that on leaving", async () => {
    const { url, network, outcomes, serverLog } = await serveOn("React", {
      conditions: { delay: 1000 },
    });
    const opening = openPage(url);
    await expect.poll(() => outcomes(/kettle/)).toEqual(["open", "open"]);
    network.configure({ delay: 10_000 });

    const page = await opening;
    await page.getByText("Looking for a related product…").waitFor();
    await expect.poll(reviewsIn(page).titles).toHaveLength(6);
    await expect.poll(() => outcomes(/lamp/)).toEqual(["open"]);
    await page.close();
    await expect.poll(() => outcomes(/lamp/)).toEqual(["aborted"]);
    expect(serverLog).not.toHaveBeenCalled();
  });

  test("throws nothing in production where the server gave up on a boundary", async () => {
    const conditions = { delay: 0, failing: "everything" };
    const { url, network } = await serveOn("React", { conditions, development: false });
    const { page, hydrate } = await openUnhydrated(url, /^Rendered again in the browser/);
    network.configure({ failing: "nothing" });
    await hydrate();
    await page.getByRole("heading", { name: "Jointed desk lamp" }).waitFor();
  });

  test("retries from the error boundary", async () => {
    const conditions = { delay: 0, failing: "everything" };
    const { url, network } = await serveOn("React", { conditions });
    const related = (await openPage(url, REACT_RECOVERY)).getByLabel("Related product");
    await related.getByText("did not load").waitFor();
    network.configure({ failing: "nothing" });
    await related.getByRole("button", { name: "Try again" }).click();
    await related.getByText("Jointed desk lamp").waitFor();
  });
});
