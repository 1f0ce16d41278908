// A server, and a Chromium whose profile is on disk. A private one keeps files and quota differently.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { bundle } from "../../../examples/support/bundle.mjs";
import { fileRoutes, HttpError, serve } from "../../../examples/support/http.mjs";
import { chromiumOptions } from "../support/chromium.js";
import { buildReleased } from "./released.js";

const pageFor = (script) =>
  `<!doctype html><link rel="icon" href="data:,"><div id="app"></div><script type="module" src="/${script}"></script>`;

export const buildApps = async () => {
  const build = async (alias) =>
    (await bundle(new URL("app.jsx", import.meta.url), { ui: "react", alias }))["app.js"];
  return {
    "index.html": pageFor("app.js"),
    "app.js": await build(),
    "released.html": pageFor("released.js"),
    "released.js": await build(await buildReleased()),
  };
};

/**
 * `isCut` makes the API drop each connection. `fate(id)` may give a status to refuse a write with, or
 * a promise. `attempts` has each write that came, and `arrived` each that was taken.
 */
export const startServer = async (files) => {
  const server = { isCut: false, attempts: [], arrived: [], rows: ["old"], bodies: {} };
  const { origin, close } = await serve({
    ...fileRoutes(files),
    "GET /rows": ({ response }) => (server.isCut ? void response.destroy() : server.rows),
    "PUT /rows/:id": async ({ request, response, params: { id } }) => {
      if (server.isCut) return void response.destroy();
      server.bodies[id] = await buffer(request);
      server.attempts.push(id);
      const status = await server.fate?.(id);
      if (status) throw new HttpError(status, "Refused.");
      server.arrived.push(id);
      server.rows.push(id);
      return {};
    },
  });
  onTestFinished(close);
  return Object.assign(server, { origin });
};

export const launchOnDisk = async () => {
  const folder = await mkdtemp(join(tmpdir(), "effect-micro-hooks-"));
  const context = await chromium.launchPersistentContext(
    join(folder, "profile"),
    chromiumOptions(),
  );
  const close = () => context.close().then(() => rm(folder, { recursive: true, force: true }));
  return { context, folder, close };
};

/** Opens the app in a new tab, which closes with the test. Each server is an origin of its own. */
export const openTab = async (context, { origin }, path = "/?user=ann", prepare = undefined) => {
  const page = await context.newPage();
  onTestFinished(() => page.close().catch(() => {}));
  await prepare?.(page);
  await page.goto(origin + path);
  await page.waitForFunction(() => window.tab?.add);
  return page;
};

/** Polls one field of a page's `tab`. */
export const expectIn = (page, field, options) =>
  expect.poll(() => page.evaluate((field) => window.tab?.[field], field), options);

export const write = (page, ...ids) =>
  page.evaluate((ids) => void ids.map((id) => tab.add(id)), ids);

/** Polls how many records of one kind are stored, in all databases. */
export const expectStored = (page, kind) =>
  expect.poll(() =>
    page.evaluate(async (kind) => {
      const resultOf = (request) =>
        new Promise(
          (resolve) => (request.onsuccess = request.onerror = () => resolve(request.result)),
        );
      let count = 0;
      for (const { name } of await indexedDB.databases()) {
        const opening = indexedDB.open(name);
        // It has been deleted since it was listed, and looking must not make it again.
        opening.onupgradeneeded = () => opening.transaction.abort();
        const database = await resultOf(opening);
        if (!database) continue;
        const store = database.transaction("records").objectStore("records");
        const counting = store.count(IDBKeyRange.bound([kind], [kind, []]));
        // An open connection would block the deletion that makes room for a call.
        database.close();
        count += await resultOf(counting);
      }
      return count;
    }, kind),
  );
