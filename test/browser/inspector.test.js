import { describe, expect, onTestFinished, test } from "vitest";
import { startReviews } from "../../examples/reviews/server/start.mjs";
import { bundle } from "../../examples/support/bundle.mjs";
import { fileRoutes, serve } from "../../examples/support/http.mjs";
import { onlyInAll } from "../support/tiers.mjs";
import { DRAFT, pageOpener, reviewsIn, startExample } from "./support/example.js";

const openPage = pageOpener();
const fixture = new URL("fixtures/inspector.jsx", import.meta.url);
const CSP =
  "default-src 'none'; script-src 'self'; img-src data:; require-trusted-types-for 'script'";

const panelIn = (page) => {
  const panel = page.getByRole("region", { name: "Inspector" });
  return {
    panel,
    tab: (name) => panel.getByRole("tab", { name }),
    row: (name) => panel.getByRole("row", { name }),
    value: (text) => panel.locator("summary", { hasText: text }),
    scroller: panel.getByRole("tabpanel"),
  };
};

const hasFocus = (part) => part.evaluate((found) => found.matches(":focus"));

const aliveIn = async (page) => {
  await page.requestGC();
  return page.evaluate(() => window.alive());
};

describe.each(["react", "preact"])("the inspector on %s, under a strict CSP", (ui) => {
  const open = async () => {
    const html = `<!doctype html><meta http-equiv="content-security-policy" content="${CSP}">
      <link rel="icon" href="data:,"><main></main><script type="module" src="inspector.js"></script>`;
    const server = await serve(
      fileRoutes({ "index.html": html, ...(await bundle(fixture, { ui })) }),
    );
    onTestFinished(server.close);
    const page = await openPage(server.origin);
    await page.getByRole("status").getByText("1").waitFor();
    await page.evaluate(() => window.mountPanel());
    return { page, ...panelIn(page) };
  };

  test("is styled, and works by keyboard alone", async () => {
    const { page, panel, tab, row, value, scroller } = await open();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    expect(await panel.evaluate((found) => getComputedStyle(found).position)).toBe("fixed");

    await press("Tab", "Tab", "ArrowLeft");
    expect(await tab("Atoms").getAttribute("aria-selected")).toBe("true");
    await press("Tab", "c", "o", "Tab", "Tab");
    expect(await hasFocus(scroller)).toBe(true);
    await press("Tab", "Enter");
    await panel.locator("pre", { hasText: "{ loads: 1 }" }).waitFor();
    await press("Tab", "Enter");
    await value("loads: 2").waitFor();
    await press("Tab", "Space");
    await value("loads: 3").waitFor();
    expect(await page.getByRole("status").textContent()).toBe("3");
    expect(await hasFocus(panel.getByRole("button", { name: "Refresh counter" }))).toBe(true);

    await press("Escape");
    expect(await scroller.count()).toBe(0);
    await press("Enter", "Tab", "Home");
    await row(/counter refresh \d+ ms success/).waitFor();
    await row(/counter invalidate "numbers" \d+ ms success/).waitFor();
  });

  test("keeps the rows in sight where they are as new runs come", async () => {
    const { page, tab, row, scroller } = await open();
    const call = (count) =>
      page.evaluate((length) => Promise.all(Array.from({ length }, () => window.call())), count);
    await call(50);
    await tab("Runs 51").waitFor();
    await scroller.evaluate((found) => found.scrollTo(0, 600));
    const seen = await row(/ping/).nth(22).elementHandle();
    const before = await seen.boundingBox();
    await call(30);
    await tab("Runs 81").waitFor();
    expect((await seen.boundingBox()).y).toBeCloseTo(before.y, 0);
  });

  test("keeps focus in a row that changes, and in the list when that row goes", async () => {
    const { page, tab, row, scroller } = await open();
    await page.evaluate(() => window.setRows(60, 1));
    await tab("Atoms").click();
    const value = row(/family\(40\)/).locator("summary");
    await value.focus();
    const scrollTop = () => scroller.evaluate((found) => found.scrollTop);
    const before = await scrollTop();
    await page.evaluate(() => window.setRows(80, 2));
    await tab("Atoms 81").waitFor();
    expect([await value.textContent(), await hasFocus(value)]).toEqual([" 2", true]);
    expect([before > 0, await scrollTop()]).toEqual([true, before]);
    await page.evaluate(() => window.setRows(80, 0));
    await tab(/^Atoms 1$/).waitFor();
    expect(await hasFocus(scroller)).toBe(true);
  });

  test("fits a narrow window", async () => {
    const { page, panel, tab, row, scroller } = await open();
    await page.setViewportSize({ width: 320, height: 560 });
    await page.evaluate(() => window.setRows(1, "long".repeat(500)));
    await tab("Atoms").click();
    await row(/family/)
      .locator("summary")
      .click();
    await panel.locator("pre", { hasText: "long" }).waitFor();
    const { x, width } = await panel.boundingBox();
    expect([x >= 0, x + width <= 320]).toEqual([true, true]);
    expect(await scroller.evaluate((found) => found.scrollWidth - found.clientWidth)).toBe(0);
  });

  test.each([
    ["in the flow", {}],
    ["a grid", { display: "grid" }],
    ["shorter than its content", { height: "100px", position: "relative" }],
  ])("lets the page's end scroll clear of it, where the body is %s", async (_how, style) => {
    const { page, panel } = await open();
    await page.evaluate((given) => {
      Object.assign(document.body.style, given);
      document.querySelector("main").style.height = "2000px";
    }, style);
    const gap = async () => {
      const end = await page.evaluate(() => {
        scrollTo(0, 1e6);
        return document.querySelector("main").getBoundingClientRect().bottom;
      });
      return Math.round((await panel.boundingBox()).y - end);
    };
    await expect.poll(gap).toBe(0);
    await page.evaluate(() => window.removePanel());
    expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(2020);
  });

  test("keeps no store, value or error alive while it shows them", async () => {
    const { page, tab, row } = await open();
    await page.evaluate(() => window.makeStore());
    await row(/failure Error: No\./).waitFor();
    await tab("Atoms").click();
    await row(/effect extra/).waitFor();
    expect(await aliveIn(page)).toEqual(["panel", "value", "error"]);
    await page.evaluate(() => delete window.extra);
    await expect.poll(() => aliveIn(page)).toEqual(["panel"]);
    await row(/effect extra/).waitFor({ state: "detached" });
  });

  // With no locator, as Playwright would itself keep the elements that it had found.
  test("is freed once removed, as a listener is, though the app keeps their functions", async () => {
    const { page } = await open();
    await page.evaluate(async () => {
      await window.call();
      window.listenAndStop();
      window.removePanel();
    });
    await expect.poll(() => aliveIn(page)).toEqual([]);
  });
});

describe.each(["React", ...onlyInAll("Preact")])("the reviews page on %s", (name) => {
  test("keeps every loaded row through a refresh from the inspector", async () => {
    const { links, outcomes } = await startExample(startReviews);
    const page = await openPage(links[`Reviews on ${name}`]);
    const { titles } = reviewsIn(page);
    await page.getByRole("button", { name: "Show more reviews" }).click();
    await expect.poll(titles).toHaveLength(12);
    const before = await titles();

    const { panel, tab } = panelIn(page);
    await page.getByRole("button", { name: "Inspect", exact: true }).click();
    await tab("Atoms").click();
    await panel.getByRole("button", { name: "Refresh reviews" }).click();
    await expect.poll(() => outcomes(/after=/)).toEqual([200, 200]);
    await page.locator('[data-loading="false"]').waitFor();
    expect(await titles()).toEqual(before);
  });

  test.each([1240, 320])("can use its whole form beside the panel, at %i px", async (width) => {
    const { links } = await startExample(startReviews);
    const page = await openPage(links[`Reviews on ${name}`]);
    await page.setViewportSize({ width, height: 640 });
    const { panel } = panelIn(page);
    const { fields, submit } = reviewsIn(page);
    await page.getByRole("button", { name: "Inspect", exact: true }).click();
    const { y: panelTop } = await panel.boundingBox();
    for (const part of [fields.title, submit]) {
      await part.focus();
      const { y, height } = await part.boundingBox();
      expect([y >= 0, y + height <= panelTop + 1]).toEqual([true, true]);
    }
  });

  test.each([true, false])(
    "loads the inspector on demand (development: %s)",
    async (development) => {
      const { links, outcomes } = await startExample(startReviews, { development });
      const page = await openPage("about:blank");
      const scripts = [];
      page.on(
        "response",
        (response) => response.url().endsWith(".js") && scripts.push(response.text()),
      );
      const hasPanelCode = async () =>
        (await Promise.all(scripts)).join().includes("effect-inspector");
      await page.goto(links[`Reviews on ${name}`]);
      await page.getByText("1 viewing now").waitFor();
      expect(await hasPanelCode()).toBe(false);

      const { panel, tab, row, value } = panelIn(page);
      const inspect = page.getByRole("button", { name: "Inspect", exact: true });
      await inspect.click();
      await tab("Atoms").click();
      expect(await hasPanelCode()).toBe(true);
      await value(/success .*Gooseneck/).waitFor();
      await row(/^effect reviews\("kettle", ?""\)/).waitFor();
      await panel.getByRole("button", { name: "Invalidate reviews of kettle" }).first().click();
      await expect.poll(() => outcomes(/^GET .*kettle$/)).toEqual([200, 200]);

      await tab("Runs").click();
      await row(/product.* invalidate .* success/).waitFor();
      await row(/reviews.* invalidate .* success/).waitFor();
      const { fields, submit, like } = reviewsIn(page);
      await like.press("Enter");
      await row(/like call .* success/).waitFor();
      await fields.title.fill(DRAFT.title);
      await submit.press("Enter");
      await row(/post review call .* failure InvalidReview/).waitFor();

      await inspect.click();
      await panel.waitFor({ state: "detached" });
      await inspect.click();
      await panel.getByRole("button", { name: "Close" }).click();
      await expect.poll(() => inspect.getAttribute("aria-pressed")).toBe("false");
      expect([await panel.count(), await hasFocus(inspect)]).toEqual([0, true]);
    },
  );
});
