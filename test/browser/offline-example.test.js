import { readFile } from "node:fs/promises";
import { resolve } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { buildOffline, startOffline } from "../../examples/offline/start.mjs";
import { launchChromium } from "./support/chromium.js";
import { launchFirefox, testsFirefox } from "./support/firefox.js";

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

const rename = async (page, title, next) => {
  await click(page, `Edit ${title}`);
  await page.getByLabel("Title").fill(next);
  await click(page, "Save");
};

/** In the page: keeps every text that the status line has had. */
const recordStatuses = () => {
  window.statuses = new Set();
  const record = () => statuses.add(document.querySelector(".status")?.textContent);
  new MutationObserver(record).observe(document, {
    subtree: true,
    childList: true,
    characterData: true,
  });
};

/** A phone that has signed in as the north crew, and has the app's files in its service worker. */
const start = async () => {
  const server = await startOffline({ files });
  const context = await browser.newContext({ viewport: { width: 375, height: 700 } });
  const errors = [];
  context.on("weberror", (event) => errors.push(event.error()));
  /** What `confirm` has asked, and how to answer it. */
  const user = { questions: [], agrees: true };
  context.on("dialog", (dialog) => {
    user.questions.push(dialog.message());
    return user.agrees ? dialog.accept() : dialog.dismiss();
  });
  await context.addInitScript(recordStatuses);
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
  return { server, context, page, open, titlesOf, user };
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
  await expect.poll(statusIn(page)).toMatch(/^The server .*\. 4 changes to send/);
  expect(await page.evaluate(() => [...statuses].join())).not.toContain("Everything is sent");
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

test("a double tap on Discard asks first, and takes one change", async () => {
  const { server, page, user } = await start();
  server.settings.condition = "refusing";
  for (const title of ["First", "Second"]) await add(page, title);
  await expect.poll(statusIn(page)).toBe("2 changes failed.");
  const discard = page.getByRole("button", { name: "Discard" }).first();
  user.agrees = false;
  await discard.dblclick();
  expect(user.questions[0]).toContain("“First”");
  expect(await statusIn(page)()).toBe("2 changes failed.");
  user.agrees = true;
  await discard.click();
  await expect.poll(() => page.locator("#failed strong").allTextContents()).toEqual(["Second"]);
});

test("refused renames name their job and keep their order, so retrying from the top saves the newest", async () => {
  const { server, page, titlesOf } = await start();
  const [job] = titlesOf("north");
  server.settings.condition = "refusing";
  await rename(page, job, "Older");
  await rename(page, job, "Newer");
  await expect.poll(statusIn(page)).toBe("2 changes failed.");
  const retryTop = () => page.getByRole("button", { name: "Retry" }).first().click();
  await Promise.all([page.waitForResponse((reply) => reply.status() === 403), retryTop()]);
  await expect.poll(statusIn(page)).toBe("2 changes failed.");
  expect(await page.locator("#failed li p").allTextContents()).toEqual(
    ["Older", "Newer"].map(
      (title) => `${job}Change the title to “${title}”The server is refusing changes.`,
    ),
  );

  server.settings.condition = "working";
  await retryTop();
  await expect.poll(statusIn(page)).toBe("1 change failed.");
  await retryTop();
  await expect.poll(statusIn(page)).toBe("Everything is sent.");
  expect(titlesOf("north")[0]).toBe("Newer");
});

test("an expired session asks for a sign-in, once, and then sends", async () => {
  const { context, page, titlesOf } = await start();
  await context.clearCookies();
  await add(page, "Late");
  await page.getByText("Your session has ended").waitFor();
  await page.reload();
  await page.getByText("Your session has ended").waitFor();
  expect(await page.getByRole("alert").count()).toBe(1);
  // With the page's timers stopped, only the sign-in can end the call's wait.
  await page.evaluate(() => {
    for (let timer = setTimeout(() => {}); timer > 0; timer--) clearTimeout(timer);
  });
  await click(page, "Sign in");
  await expect.poll(() => titlesOf("north")).toContain("Late");
  await expect.poll(() => page.getByRole("alert").count()).toBe(0);
});

test("unsent jobs show, with their edits, though no list has ever loaded", async () => {
  const { server, page, titlesOf } = await start();
  server.settings.condition = "down";
  await click(page, "Sign out");
  await click(page, "South crew");
  await page.getByText("The jobs did not load.").waitFor();
  await add(page, "Gate");
  await rename(page, "Gate", "Side gate");
  await expect.poll(titlesIn(page)).toEqual(["Side gate"]);
  server.settings.condition = "working";
  await expect.poll(titlesIn(page)).toContain("Service the gate motor");
  await expect.poll(statusIn(page)).toBe("Everything is sent.");
  expect(titlesOf("south")[0]).toBe("Side gate");
});

test("what was typed stays when another tab deletes the job, and can be saved", async () => {
  const { server, page, open, titlesOf } = await start();
  const [job] = titlesOf("north");
  await click(page, `Edit ${job}`);
  await page.getByLabel("Notes").fill("A long report.");
  const other = await open();
  await click(other, `Edit ${job}`);
  await click(other, "Delete");
  await page.getByText("This job is no longer in the list.").waitFor();
  await click(page, "Save");
  await expect
    .poll(() => server.accounts.get("north").jobs.filter(({ title }) => title === job))
    .toMatchObject([{ notes: "A long report." }]);
});

test("a photo that could not load shows after reconnecting", async () => {
  const { server, context, page } = await start();
  const { jobs, photos } = server.accounts.get("north");
  photos.set("theirs", { type: "image/png", bytes: await readFile(PHOTO) });
  jobs[0].photo = "theirs";
  await context.route("**/api/photos/*", (route) => route.abort());
  await page.reload();
  await page.getByText("The photo cannot be shown now").waitFor();
  await context.setOffline(true);
  await context.unrouteAll();
  await context.setOffline(false);
  await expect.poll(() => page.locator("img.photo").evaluate((img) => img.naturalWidth)).toBe(192);
});

test("a crew's unsent change is warned of and waits for that crew, and other tabs follow a sign-in", async () => {
  const { server, page, open, titlesOf, user } = await start();
  const other = await open();
  server.settings.condition = "down";
  await add(page, "North's");
  await expect.poll(titlesIn(other)).toContain("North's");
  user.agrees = false;
  await click(page, "Sign out");
  expect(user.questions).toEqual([expect.stringContaining("does not have 1 change yet")]);
  user.agrees = true;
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

// Playwright cannot drive a stock Firefox, so this is Puppeteer's API.
if (testsFirefox) {
  test("in Firefox, a job and its photo wait through a reload and an expired session", async () => {
    const [server, firefox] = await Promise.all([startOffline({ files }), launchFirefox()]);
    onTestFinished(() => firefox.close().finally(server.close));
    const page = await firefox.newPage();
    const press = (text) => page.locator(`button::-p-text(${text})`).click();
    const shows = (text) => page.waitForSelector(`::-p-text(${text})`);
    await page.goto(server.origin);
    await press("North crew");
    await shows("Replace the pump seal");

    server.settings.condition = "down";
    await page.type(".new-job input", "Gate\n");
    await page.locator('[aria-label="Edit Gate"]').click();
    await (await page.waitForSelector('[type="file"]')).uploadFile(resolve(PHOTO));
    await press("Save");
    // Only a stored call can show in another tab.
    const other = await firefox.newPage();
    await other.goto(server.origin);
    await other.waitForSelector("::-p-text(2 changes to send)");
    await other.close();

    await page.evaluate(async () => void (await fetch("/api/session", { method: "DELETE" })));
    server.settings.condition = "working";
    await page.goto(server.origin);
    await page.waitForFunction(() => document.querySelector("img.photo")?.naturalWidth === 192);
    await press("Sign in");
    await shows("Everything is sent.");
    const { jobs, photos } = server.accounts.get("north");
    expect(jobs[0].title).toBe("Gate");
    expect(Buffer.from(photos.get(jobs[0].photo).bytes)).toEqual(await readFile(PHOTO));
  });
}
