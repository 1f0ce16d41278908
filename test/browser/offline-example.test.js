import { readFile } from "node:fs/promises";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { buildOffline, startOffline } from "../../examples/offline/start.mjs";
import { launchChromium } from "./support/chromium.js";

const PHOTO = "examples/offline/public/icon-192.png";

let browser;
let files;
beforeAll(async () => {
  [browser, files] = await Promise.all([launchChromium(), buildOffline()]);
}, 180_000);
afterAll(() => browser?.close());

const click = (within, name) => within.getByRole("button", { name, exact: true }).click();
const titlesIn = (page) => () => page.locator(".jobs h3").allTextContents();
const statusIn = (page) => () => page.getByRole("status").textContent();
const add = async (page, title) => {
  await page.getByLabel("New job").fill(title);
  await click(page, "Add");
};

/** A phone that has signed in as the north crew, and has the app's files in its service worker. */
const start = async () => {
  const server = await startOffline({ files });
  const context = await browser.newContext({ viewport: { width: 375, height: 700 } });
  const errors = [];
  context.on("weberror", (event) => errors.push(event.error()));
  context.on("dialog", (dialog) => dialog.accept());
  onTestFinished(async () => {
    await context.close();
    await server.close();
    expect(errors).toEqual([]);
  });
  const open = async () => {
    const page = await context.newPage();
    await page.goto(server.origin);
    return page;
  };
  const page = await open();
  await click(page, "North crew");
  const titlesOf = (id) => server.accounts.get(id).jobs.map(({ title }) => title);
  await expect.poll(titlesIn(page)).toEqual(titlesOf("north"));
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  return { server, context, page, open, titlesOf };
};

test("jobs are added, edited, photographed and deleted offline, and sent after a reload", async () => {
  const { server, context, page, titlesOf } = await start();
  const [first, ...others] = titlesOf("north");
  await context.setOffline(true);
  server.settings.condition = "down";
  await add(page, "<b>Gate</b>");
  await click(page, "Edit <b>Gate</b>");
  await page.getByLabel("Notes").fill("It sticks.");
  await page.getByLabel("Photo").setInputFiles(PHOTO);
  await click(page, "Save");
  await click(page, `Edit ${first}`);
  await click(page, "Delete");
  await expect.poll(statusIn(page)).toContain("4 changes to send");

  // Only a stored call can show in another tab.
  const other = await context.newPage();
  await other.goto(server.origin);
  await expect.poll(statusIn(other)).toContain("4 changes to send");
  await other.close();
  await page.reload();
  await expect.poll(titlesIn(page)).toEqual(["<b>Gate</b>", ...others]);
  expect(await page.getByText("Not sent yet").count()).toBe(1);
  await expect.poll(() => page.locator("img.photo").evaluate((img) => img.naturalWidth)).toBe(192);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

  server.settings.condition = "working";
  await context.setOffline(false);
  await expect.poll(statusIn(page)).toBe("Everything is sent.");
  const { jobs, photos } = server.accounts.get("north");
  expect(titlesOf("north")).toEqual(["<b>Gate</b>", ...others]);
  expect(jobs[0].notes).toBe("It sticks.");
  expect(Buffer.from(photos.get(jobs[0].photo).bytes)).toEqual(await readFile(PHOTO));
});

test("a refused change is listed until it is retried or discarded", async () => {
  const { server, page, titlesOf } = await start();
  const before = titlesOf("north");
  server.settings.condition = "refusing";
  await add(page, "Kept");
  await add(page, "Dropped");
  await expect.poll(statusIn(page)).toBe("2 changes failed.");
  await page.reload();
  await expect.poll(statusIn(page)).toBe("2 changes failed.");
  const failed = (title) => page.locator("#failed li", { hasText: title });
  expect(await failed("Kept").textContent()).toContain("The server is refusing changes.");
  server.settings.condition = "working";
  await click(failed("Dropped"), "Discard");
  await click(failed("Kept"), "Retry");
  await expect.poll(statusIn(page)).toBe("Everything is sent.");
  expect(titlesOf("north")).toEqual(["Kept", ...before]);
});

test("a crew's unsent change waits for that crew, and other tabs follow a sign-in", async () => {
  const { server, page, open, titlesOf } = await start();
  const other = await open();
  server.settings.condition = "down";
  await add(page, "North's");
  await expect.poll(titlesIn(other)).toContain("North's");
  await click(page, "Sign out");
  await other.getByText("Choose your crew").waitFor();
  server.settings.condition = "working";
  await click(page, "South crew");
  for (const each of [page, other]) await expect.poll(titlesIn(each)).toEqual(titlesOf("south"));
  expect([...titlesOf("north"), ...titlesOf("south")]).not.toContain("North's");
  await click(page, "Sign out");
  await click(page, "North crew");
  await expect.poll(() => titlesOf("north")).toContain("North's");
});

test("the server does a repeated write once", async () => {
  const { page, titlesOf } = await start();
  const statuses = await page.evaluate(async () => {
    const headers = { "idempotency-key": "once", "x-account": "north" };
    const body = JSON.stringify({ title: "Twice", notes: "", done: false });
    const send = async () => (await fetch("/api/jobs/x", { method: "PUT", headers, body })).status;
    return [await send(), await send()];
  });
  expect(statuses).toEqual([204, 204]);
  expect(titlesOf("north").filter((title) => title === "Twice")).toHaveLength(1);
});
