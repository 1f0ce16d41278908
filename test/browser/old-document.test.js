// Chromium takes a document from its cache, with the text that it had before a write.
import * as Micro from "effect/Micro";
import { createStore, dehydrate, MARK_COOKIE, query } from "effect-micro-hooks";
import { describe, expect, test } from "vitest";
import { bundle } from "../../examples/support/bundle.mjs";
import { serve } from "../support/http-server.js";
import { pageOpener } from "./support/example.js";

const openPage = pageOpener();
const fixture = new URL("fixtures/sent.jsx", import.meta.url);
const onServer = query("likes", () => Micro.succeed(0));

describe.each(["react", "preact"])("on %s", (ui) => {
  /** Serves one document for good, as a cache would, with a text that is `age` ms old. */
  const open = async (age) => {
    const store = createStore();
    await store.prefetch(onServer());
    const text = JSON.parse(dehydrate(store));
    text.about.clock -= age;
    const { "sent.js": script } = await bundle(fixture, { ui });
    const html = `<!doctype html><link rel="icon" href="data:,"><main></main>
      <script id="text" type="application/json">${JSON.stringify(text)}</script>
      <script type="module" src="/sent.js"></script>`;
    let count = age ? 1 : 0;
    const { url, requests } = await serve((response, number) => {
      const { method, path } = requests[number - 1];
      // After Back, Chromium may answer an early `fetch` from its cache too.
      response.setHeader("cache-control", "no-store");
      if (path === "/likes") return response.end(`${method === "POST" ? ++count : count}`);
      const type = path === "/sent.js" ? "text/javascript" : "text/html";
      response.writeHead(200, { "content-type": type, "cache-control": "max-age=600" });
      response.end({ "/": html, "/sent.js": script }[path] ?? '<link rel="icon" href="data:,">');
    });
    const sentTo = (path) => requests.filter((request) => request.path === path);
    return { url, sentTo, page: await openPage(url) };
  };

  test("Back does not undo a write, and a first visit asks for nothing", async () => {
    const { url, page, sentTo } = await open(0);
    await page.getByRole("button", { name: "0 likes" }).click();
    await page.getByText("1 likes").waitFor();
    await page.goto(`${url}elsewhere`);
    await page.goBack();
    await page.getByText("1 likes").waitFor();
    expect(sentTo("/")).toHaveLength(1);
    expect(sentTo("/likes").map(({ method }) => method)).toEqual(["POST", "GET", "GET"]);
    expect(sentTo("/elsewhere")[0].headers.cookie).toMatch(RegExp(`^${MARK_COOKIE}=\\w+-\\d+$`));
  });

  test("a document from before the value's staleTime loads it", async () => {
    const { page, sentTo } = await open(120_000);
    await page.getByText("1 likes").waitFor();
    expect(sentTo("/likes")).toHaveLength(1);
  });
});
