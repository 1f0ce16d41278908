// Gives the same arguments to `fetch` and to `fetchJson`, and compares what a server sees.
import { expect, test } from "vitest";
import { bundle } from "../../examples/support/bundle.mjs";
import { serve } from "../support/http-server.js";
import { NAMES, send } from "./fixtures/http.js";
import { pageOpener } from "./support/example.js";

const openPage = pageOpener();

const startServer = (files = {}) =>
  serve((response) => {
    const { url } = response.req;
    if (url.endsWith("?redirect")) return response.writeHead(307, { location: "/api" }).end();
    const [type, body] = files[url] ?? ["application/json", "1"];
    response.writeHead(200, { "content-type": type, "cache-control": "no-store" }).end(body);
  });

/** Leaves out `accept`, which fetchJson sets, and a form's random boundary. */
const comparable = ({ method, path, headers: { accept: _, ...headers }, body }) => {
  const text = JSON.stringify({ method, path, headers, body });
  const boundary = headers["content-type"]?.split("boundary=")[1];
  return JSON.parse(boundary ? text.replaceAll(boundary, "") : text);
};

/** What came of each case, by name, once it is known to be the same for both senders. */
const compare = async ({ url, requests }, sendOne) => {
  const results = { fetch: {}, fetchJson: {} };
  for (const name of NAMES)
    for (const sender of ["fetch", "fetchJson"]) {
      requests.length = 0;
      const end = await sendOne({ sender, name, url: `${url}api` });
      results[sender][name] = { end, seen: requests.map(comparable) };
    }
  expect(results.fetchJson).toEqual(results.fetch);
  expect(results.fetchJson["a DELETE with authorization, as a Request for options"]).toMatchObject({
    end: "success",
    seen: [{ method: "DELETE", path: "/api", headers: { authorization: "Bearer 1" } }],
  });
  return results.fetchJson;
};

test("in Node, a server cannot tell fetchJson from fetch", async () => {
  const results = await compare(await startServer(), send);
  expect(results["another referrer, as a Request"].seen[0].headers.referer).toMatch(/elsewhere$/);
});

test("in Chromium, a server cannot tell fetchJson from fetch", async () => {
  const files = await bundle(new URL("fixtures/http.js", import.meta.url), { ui: "react" });
  const html = `<!doctype html><link rel="icon" href="data:,"><script type="module" src="http.js"></script>`;
  const server = await startServer({
    "/private": ["text/html", html],
    "/http.js": ["text/javascript", files["http.js"]],
  });
  const page = await openPage(`${server.url}private`, /Failed to (load|find a valid)|Fetch API/);
  await page.waitForFunction(() => globalThis.send);
  await page.context().addCookies([{ name: "session", value: "1", url: server.url }]);

  const results = await compare(server, (job) => page.evaluate((one) => globalThis.send(one), job));
  const headersOf = (name) => results[`${name}, as a Request`].seen[0].headers;
  expect(headersOf("nothing")).toMatchObject({ referer: page.url(), cookie: "session=1" });
  expect(headersOf("no referrer, by policy")).not.toHaveProperty("referer");
  expect(headersOf("no cookies")).not.toHaveProperty("cookie");
});
