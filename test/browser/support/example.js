import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchForPages } from "./chromium.js";

// Chromium logs each failed response. The tests that cause one check the server's own record.
const FAILED_RESPONSE = /^Failed to load resource: .* status of (422|503)/;

/**
 * Gives `openPage(url, expected?)`, with one Chromium for the test file. A page closes with its test, which
 * fails if the page threw, or logged an error or a warning, that `expected` does not match.
 */
export const pageOpener = () => {
  let browser;
  beforeAll(async () => {
    browser = await launchForPages();
  });
  afterAll(() => browser?.close());

  return async (url, expected) => {
    const page = await browser.newPage();
    const problems = [];
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => {
      const serious = ["error", "warning"].includes(message.type());
      if (serious && !FAILED_RESPONSE.test(message.text())) problems.push(message.text());
    });
    onTestFinished(async () => {
      await page.close();
      expect(problems.filter((text) => !expected?.test(text))).toEqual([]);
    });
    await page.goto(url, { waitUntil: "commit" });
    return page;
  };
};

/**
 * Starts an example for one test, in a development build so that the UI's warnings show.
 * `outcomes(pattern)` tells what became of each request whose method and path match.
 */
export const startExample = async (start, options) => {
  const example = await start({ development: true, conditions: { delay: 0 }, ...options });
  // Later than the pages' own clean-up, so that no page sees its server go.
  onTestFinished(example.close);
  const outcomes = (pattern) =>
    example.network.requests
      .filter(({ method, path }) => pattern.test(`${method} ${path}`))
      .map(({ outcome }) => outcome);
  return { ...example, outcomes };
};

/** Holds the page's requests to `pattern`. Each function of the result lets one go on. */
export const hold = async (page, pattern) => {
  const held = [];
  await page.route(pattern, (route) => held.push(() => route.continue()));
  return held;
};

/** The parts of the reviews UI within `root`, a page or a locator. */
export const reviewsIn = (root) => {
  const form = root.getByRole("form", { name: "Write a review" });
  const fields = { title: form.getByLabel("Title"), body: form.getByLabel("Review") };
  const submit = form.getByRole("button");
  return {
    form,
    fields,
    submit,
    search: root.getByRole("searchbox"),
    like: root.getByRole("button", { name: /^Like/ }).first(),
    titles: () => root.locator("article h3").allTextContents(),
    post: async ({ rating, title, body }) => {
      if (rating) await form.getByLabel(`${rating} of 5`).check();
      await fields.title.fill(title);
      await fields.body.fill(body);
      await submit.click();
    },
  };
};

export const DRAFT = {
  rating: 1,
  title: "<b>Markup</b> stays text",
  body: "Long enough for the server to accept it.",
};
