import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { build } from "esbuild";
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { onlyInAll } from "../support/tiers.mjs";
import { launchChromium } from "./support/chromium.js";

const MODULES = {
  react: {
    "#hooks": 'export * from "effect-micro-hooks"',
    "#ui": `import { createRoot, hydrateRoot } from "react-dom/client";
      export const render = (app, container) => createRoot(container).render(app);
      export const hydrate = (app, container) => hydrateRoot(container, app)`,
  },
  preact: {
    "#hooks": 'export * from "effect-micro-hooks/compat"',
    "#ui": 'export { hydrate, render } from "preact"',
  },
};

const scriptFor = async (library) => {
  const setup = (bundler) => {
    bundler.onResolve({ filter: /^#/ }, ({ path }) => ({ path, namespace: "fixture" }));
    bundler.onLoad({ filter: /^#/, namespace: "fixture" }, ({ path }) => ({
      contents: MODULES[library][path],
      resolveDir: import.meta.dirname,
    }));
  };
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, "fixtures/stored.jsx")],
    bundle: true,
    format: "iife",
    jsx: "automatic",
    jsxImportSource: library,
    plugins: [{ name: "fixture-imports", setup }],
    // React warns of a mismatch in hydration only in development.
    define: { "process.env.NODE_ENV": '"development"' },
    write: false,
  });
  return outputFiles[0].text;
};

let browser;
let context;
let origin;
let html;
let complaints;

beforeAll(async () => {
  const scripts = {
    "/react.js": await scriptFor("react"),
    "/preact.js": await scriptFor("preact"),
  };
  const server = createServer(({ url }, response) => {
    // A sandboxed page has no origin, and so the browser refuses it storage.
    if (url === "/blocked") response.setHeader("content-security-policy", "sandbox allow-scripts");
    response.setHeader("content-type", url in scripts ? "text/javascript" : "text/html");
    response.end(scripts[url] ?? `<!doctype html><body>${html}`);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  origin = `http://127.0.0.1:${server.address().port}`;
  browser = await launchChromium();
  return async () => {
    await browser.close();
    server.close().closeAllConnections();
  };
});

beforeEach(async () => {
  context = await browser.newContext();
  complaints = [];
  context.on("weberror", (event) => complaints.push(event.error().message));
  context.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
});

afterEach(async () => {
  await context.close();
  expect(complaints).toEqual([]);
});

const widget = (library, { into = "a", kind = "local", markup = "" } = {}) =>
  `<div id="${into}">${markup}</div><script src="/${library}.js" data-into="${into}" data-kind="${kind}"></script>`;

const openTab = async (body, path = "/") => {
  html = body;
  const page = await context.newPage();
  await page.goto(origin + path);
  return page;
};

const shows = (page, ...texts) =>
  expect.poll(() => page.locator("button").allTextContents(), { interval: 10 }).toEqual(texts);
const reportsIn = (page) => page.evaluate(() => copies.flatMap(({ reported }) => reported));
const storedIn = (page) => page.evaluate(() => localStorage.getItem("count"));
const store = (page, text) => page.evaluate((value) => localStorage.setItem("count", value), text);

describe.each(["react", ...onlyInAll("preact")])("%s", (library) => {
  test("two tabs agree, through a reload, a clear and a reset", async () => {
    const [one, two] = [await openTab(widget(library)), await openTab(widget(library))];
    await one.click("button");
    await shows(two, "1");
    await two.click("button");
    await shows(one, "2");
    await one.reload();
    await shows(one, "2");
    await two.evaluate(() => localStorage.clear());
    await shows(one, "0");
    await two.click("button");
    await shows(one, "1");
    await one.evaluate(() => copies[0].store.reset());
    await Promise.all([shows(one, "0"), shows(two, "0")]);
    expect([await storedIn(two), await reportsIn(one)]).toEqual([null, []]);
  });

  test("two widgets, each with its own copy of the library, agree", async () => {
    const page = await openTab(widget(library) + widget("preact", { into: "b" }));
    await page.click("#a button");
    await shows(page, "1", "1");
    await page.click("#b button");
    await shows(page, "2", "2");
    await page.evaluate(() => copies[1].store.reset());
    await shows(page, "0", "0");
  });

  test("sessionStorage is one tab's, and apart from localStorage", async () => {
    const body = widget(library, { kind: "session" }) + widget(library, { into: "b" });
    const [one, two] = [await openTab(body), await openTab(body)];
    await one.dblclick("#a button");
    await one.click("#b button");
    await shows(two, "0", "1");
    await one.reload();
    await shows(one, "2", "1");
  });

  test("blocked storage works in memory, and is reported once", async () => {
    const page = await openTab(widget(library), "/blocked");
    await page.dblclick("button");
    await shows(page, "2");
    expect(await reportsIn(page)).toEqual([
      expect.stringMatching(/stays in memory: SecurityError/),
    ]);
  });

  test("full storage works in memory, is reported once, and saves when there is room", async () => {
    const page = await openTab(widget(library));
    await page.evaluate(() => {
      for (let size = 2 ** 23, text = ""; size >= 1; size /= 2) {
        try {
          localStorage.setItem("filler", text + "x".repeat(size));
          text += "x".repeat(size);
        } catch {
          // The next is half as long.
        }
      }
    });
    await page.dblclick("button");
    await shows(page, "2");
    expect(await storedIn(page)).toBe(null);
    await page.evaluate(() => localStorage.removeItem("filler"));
    await page.click("button");
    expect(await storedIn(page)).toBe("3");
    expect(await reportsIn(page)).toEqual([expect.stringContaining("QuotaExceededError")]);
  });

  test("unreadable text is reported, and left until the next write", async () => {
    await store(await openTab(""), "{oops");
    const page = await openTab(widget(library));
    await shows(page, "0");
    expect(await storedIn(page)).toBe("{oops");
    await page.click("button");
    expect(await storedIn(page)).toBe("1");
    expect(await reportsIn(page)).toEqual([expect.stringContaining('"count" is unreadable')]);
  });

  test("hydration matches the server, and then shows the stored value, attributes too", async () => {
    await store(await openTab(""), "7");
    const markup = '<button type="button" class="n0">0</button>';
    const keep = '<script>sent = document.querySelector("button")</script>';
    const page = await openTab(widget(library, { markup }).replace("<script", `${keep}<script`));
    await shows(page, "7");
    expect(await page.evaluate(() => [sent.isConnected, sent.className])).toEqual([true, "n7"]);
  });
});
