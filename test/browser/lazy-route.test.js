import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startLazyRoute } from "../../examples/lazy-route/start.mjs";
import { launchForPages } from "./support/chromium.js";

let browser;
let server;

beforeAll(async () => {
  [browser, server] = await Promise.all([launchForPages(), startLazyRoute()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

const openShell = async () => {
  const page = await browser.newPage();
  const scripts = [];
  const errors = [];
  page.on(
    "response",
    (response) => response.url().endsWith(".js") && scripts.push(response.text()),
  );
  page.on("pageerror", (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.goto(Object.values(server.links)[0]);
  await page.getByText("Orchard").waitFor();
  return {
    page,
    go: (name) => page.getByRole("link", { name }).click(),
    hasFullRuntime: async () => (await Promise.all(scripts)).join().includes("effect/FiberRef"),
  };
};

const expectReport = (page) =>
  expect
    .poll(() => page.locator("tbody tr").allInnerTexts())
    .toEqual(["Harbour\t20 mm\t12 mm", "Moor\t57 mm\t21 mm", "Orchard\t10 mm\t7 mm"]);

test("the full runtime arrives with the route, which uses the shell's service", async () => {
  const { page, go, hasFullRuntime } = await openShell();
  expect(await hasFullRuntime()).toBe(false);
  await go("Report");
  await expectReport(page);
  expect(await hasFullRuntime()).toBe(true);
  await go("Stations");
  await expect.poll(() => page.getByRole("listitem").count()).toBe(3);
});

test("the shell's list is cached across the route, and can be tried again if it fails", async () => {
  const { page, go } = await openShell();
  await go("Report");
  await expectReport(page);
  await page.route("**/stations", (route) => route.fulfill({ status: 503 }));
  await go("Stations");
  await expect.poll(() => page.getByRole("listitem").count()).toBe(3);

  await page.reload();
  await page.getByText("The stations did not load.").waitFor();
  await page.unrouteAll();
  await page.getByRole("button", { name: "Try again" }).click();
  await expect.poll(() => page.getByRole("listitem").count()).toBe(3);
});

test("a failing request is retried, shown by its tag, and can be tried again", async () => {
  const { page, go } = await openShell();
  let requests = 0;
  await page.route("**/Moor", (route) =>
    ++requests > 3 ? route.continue() : route.fulfill({ status: 503 }),
  );
  await go("Report");
  expect(await page.getByRole("alert").innerText()).toContain("stations/Moor failed three times");
  expect(requests).toBe(3);
  await page.getByRole("button", { name: "Try again" }).click();
  await expectReport(page);
});

test("leaving the route aborts the Micro request that its Effect is waiting for", async () => {
  const { page, go } = await openShell();
  await page.route("**/Moor", () => {});
  await Promise.all([page.waitForRequest("**/Moor"), go("Report")]);
  const [failed] = await Promise.all([
    page.waitForEvent("requestfailed", (request) => request.url().endsWith("/Moor")),
    go("Stations"),
  ]);
  expect(failed.failure().errorText).toBe("net::ERR_ABORTED");
});

test("the shell survives a route whose code does not load", async () => {
  const { page, go } = await openShell();
  await page.route("**/report-*.js", (route) => route.abort());
  await go("Report");
  expect(await page.getByRole("alert").innerText()).toContain("did not load");
  await go("Stations");
  await expect.poll(() => page.getByRole("listitem").count()).toBe(3);
});
