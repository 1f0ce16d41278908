// Drives examples/next: an API that counts its requests, and a browser tab on the app.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { shopRoutes } from "../../../examples/next/routes.mjs";
import { HttpError, serve } from "../../../examples/support/http.mjs";

/** Long enough for a development server to compile a route on a busy machine. */
export const PATIENCE_MS = 90_000;

/** A request that comes even later is counted with the next step's, and fails that. */
const QUIET_MS = 300;

const hold = (setGate) => {
  let release;
  setGate(new Promise((resolve) => (release = resolve)));
  onTestFinished(() => release());
  return release;
};

/** One address for every test, as a build keeps it. `reset` gives it fresh data. */
export const startApi = async () => {
  const routes = {};
  const requests = [];
  let gate;
  let pageGate;
  let postGate;
  let isFailing;
  let allowed;

  const counted = (wait) => (route) => async (call) => {
    const { method, url, headers } = call.request;
    const sender = /Chrome/.test(headers["user-agent"]) ? "browser" : "server";
    const path = url.replace("/api/", "");
    const line = `${sender} ${method} ${path} ${headers["x-user"]}`;
    if (!headers["x-elsewhere"] && !allowed?.includes(line)) requests.push(line);
    if (method === "POST") await postGate;
    if (isFailing?.({ sender, method })) throw new HttpError(503, "Failing on purpose.");
    // Read before the wait, so that a held reply is as old as a slow one would be.
    const reply = JSON.stringify(await route(call));
    await wait?.();
    return JSON.parse(reply);
  };
  const reset = () => {
    Object.assign(
      routes,
      shopRoutes({ quick: counted(() => pageGate), slow: counted(() => gate) }),
    );
    requests.length = 0;
    gate = pageGate = postGate = isFailing = allowed = undefined;
  };
  reset();
  const { origin, close } = await serve(routes);

  return {
    origin,
    close,
    reset,
    /** Checks, in any order, all the requests since the last check. */
    saw: async (...expected) => {
      const seen = () => requests.toSorted();
      await expect.poll(seen, { timeout: 30_000 }).toEqual(expected.toSorted());
      await sleep(QUIET_MS);
      expect(requests.splice(0).sort()).toEqual(expected.toSorted());
    },
    /** Holds back the next requests for reviews, until the result is called. */
    holdReviews: () => hold((promise) => (gate = promise)),
    /** The same for the other reads. */
    holdPages: () => hold((promise) => (pageGate = promise)),
    holdPosts: () => hold((promise) => (postGate = promise)),
    /** Answers 503 to each request whose `{ sender, method }` passes the test. */
    failWhen: (test) => (isFailing = test),
    /** Leaves out of the count any requests like these, which a step may or may not make. */
    allow: (...optional) => (allowed = optional),
    /** Starts the count again, for a step whose requests are not what is being tested. */
    forget: async () => {
      await sleep(QUIET_MS);
      requests.length = 0;
    },
    /** A write that the tab knows nothing of. */
    postElsewhere: async (product, user, review) => {
      const response = await fetch(`${origin}/api/products/${product}/reviews`, {
        method: "POST",
        headers: {
          "content-type": "application/json",
          cookie: `user=${user}`,
          "x-user": user,
          "x-elsewhere": "1",
        },
        body: JSON.stringify({ ...review, writeId: randomUUID() }),
      });
      expect(response.status).toBe(200);
    },
  };
};

/** In the page: keeps the visible text after every change, however briefly it lasts, and counts banners. */
const recordScreens = () => {
  window.screens = [];
  window.mostProblems = 0;
  const record = () => {
    // biome-ignore lint/performance/useDomNodeTextContent: scripts and hidden routes must not count
    window.screens.push(document.body?.innerText ?? "");
    const problems = [...document.querySelectorAll(".problem")].filter((one) =>
      one.checkVisibility(),
    );
    window.mostProblems = Math.max(window.mostProblems, problems.length);
  };
  new MutationObserver(record).observe(document, {
    subtree: true,
    childList: true,
    characterData: true,
    attributes: true,
  });
};

/** In the page. React gives no other sign, and before this a link would load a new document. */
const isHydrated = () => {
  const elements = [...document.querySelectorAll("a, button, h1, article")];
  const isReacts = (element) => Object.keys(element).some((key) => key.startsWith("__reactProps"));
  return window.next?.router && elements.length > 0 && elements.every(isReacts);
};

const usersOn = (screen) => new Set(screen.match(/(?<=(to|from) )(Home|Office)/g));

/**
 * Opens a tab. Its test fails if it logs an error or a warning that `expected` does not match,
 * loads more documents than `documents`, or ever shows two users' data at once. `beside` is a tab
 * whose cookies and storage it shares. `prepare` gets the page before it loads.
 */
export const openTab = async (browser, url, { expected, documents = 1, beside, prepare } = {}) => {
  const context = beside?.page.context() ?? (await browser.newContext());
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  const problems = [];
  let loaded = 0;
  page.on("request", (request) => (loaded += request.isNavigationRequest()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (["error", "warning"].includes(message.type()))
      problems.push(`${message.text()} at ${message.location().url}`);
  });
  await page.addInitScript(recordScreens);

  const screens = () => page.evaluate(() => window.screens);
  onTestFinished(async () => {
    const shown = await screens().finally(() => (beside ? page : context).close());
    expect(problems.filter((text) => !expected?.test(text))).toEqual([]);
    expect(shown.filter((screen) => usersOn(screen).size > 1)).toEqual([]);
    expect(loaded).toBe(documents);
  });
  await prepare?.(page);
  await page.goto(url, { waitUntil: "commit" });

  // With cacheComponents, the routes that were left stay in the document, hidden.
  const visible = page.locator(":visible");
  const field = (name) => page.getByRole("textbox", { name });
  const press = (name) => page.getByRole("button", { name }).click();
  const fill = async ({ rating, title, body }) => {
    await page.getByRole("radio", { name: `${rating} of 5` }).check();
    await field("Title").fill(title);
    await field("Review").fill(body);
  };
  return {
    page,
    screens,
    field,
    press,
    fill,
    /** The most banners that were ever on show together. */
    mostProblems: () => page.evaluate(() => window.mostProblems),
    hydrated: () => page.waitForFunction(isHydrated),
    shows: (text) => page.getByText(text).and(visible).first().waitFor(),
    follow: (name) => page.getByRole("link", { name }).click(),
    post: async (review) => {
      await fill(review);
      await press("Post review");
    },
    /** What the form's fields hold. */
    draft: async () => ({
      rating: await page
        .getByRole("radio")
        .evaluateAll((all) => all.findIndex((one) => one.checked) + 1),
      title: await field("Title").inputValue(),
      body: await field("Review").inputValue(),
    }),
  };
};
