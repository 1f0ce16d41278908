import { expect, test } from "vitest";
import { startReviews } from "../../examples/reviews/server/start.mjs";
import { DRAFT, pageOpener, reviewsIn, startExample } from "./support/example.js";

const openPage = pageOpener();

const open = async () => {
  const server = await startExample(startReviews, { development: false });
  const page = await openPage(server.links["Reviews as a widget"]);
  const [kettle, lamp] = [0, 1].map((index) => {
    const element = page.locator("product-reviews").nth(index);
    return { element, ...reviewsIn(element) };
  });
  for (const { element } of [kettle, lamp]) await element.getByText("1 viewing now").waitFor();
  return { ...server, page, kettle, lamp };
};

test("one classic script shows two products on a page of another origin", async () => {
  const { page, origin, kettle, lamp } = await open();
  expect(new URL(page.url()).origin).not.toBe(origin);
  const scripts = page.locator("script[src]");
  expect(await scripts.evaluateAll((all) => all.map(({ src, type }) => [src, type]))).toEqual([
    [`${origin}/widget.js`, ""],
  ]);
  expect(await kettle.titles()).toHaveLength(6);
  expect(await lamp.titles()).toHaveLength(3);
});

test("the styles stay in the shadow root, and the page can set the accent", async () => {
  const { page, kettle, lamp } = await open();
  const style = (locator, name) =>
    locator.evaluate((node, name) => getComputedStyle(node)[name], name);
  expect(await style(kettle.submit, "backgroundColor")).toBe("rgb(15, 107, 92)");
  expect(await style(lamp.submit, "backgroundColor")).toBe("rgb(154, 74, 28)");
  expect(await style(kettle.form, "fontSize")).toBe("15px");

  await page.evaluate(() => document.querySelector("h1").classList.add("problem"));
  expect(await style(page.locator("h1"), "display")).toBe("block");
});

test("a review is posted across origins to one widget, and the page hears of it", async () => {
  const { page, kettle, lamp } = await open();
  await lamp.post({ ...DRAFT, body: "Short" });
  await lamp.form.getByText("Write at least 20 characters.").waitFor();
  expect(await kettle.element.getByRole("alert").count()).toBe(0);

  await lamp.post(DRAFT);
  await expect.poll(lamp.titles).toHaveLength(4);
  expect(await kettle.titles()).toHaveLength(6);
  expect(await page.locator("output").textContent()).toContain(DRAFT.title);
});

test("each widget has its own pages, and its own draft after a reload", async () => {
  const { page, kettle, lamp } = await open();
  await kettle.element.getByRole("button", { name: "Show more reviews" }).click();
  await expect.poll(kettle.titles).toHaveLength(12);
  expect(await lamp.element.getByRole("button", { name: "Show more reviews" }).count()).toBe(0);

  await lamp.fields.title.fill("Half typed");
  await page.reload();
  await expect.poll(() => lamp.fields.title.inputValue()).toBe("Half typed");
  expect(await kettle.fields.title.inputValue()).toBe("");
});

test("removing a widget ends its request and its stream, and the other goes on", async () => {
  const { kettle, lamp, network, outcomes } = await open();
  network.configure({ delay: 10_000 });
  await lamp.search.fill("arm");
  await expect.poll(() => outcomes(/q=arm/)).toEqual(["open"]);
  await lamp.element.evaluate((element) => element.remove());
  await expect.poll(() => outcomes(/lamp\/viewers|q=arm/)).toEqual(["closed", "aborted"]);

  network.configure({ delay: 0 });
  await kettle.like.click();
  await expect.poll(() => outcomes(/kettle\/viewers|likes/)).toEqual(["open", 200]);
});

test("a widget follows its product-id, and says so when it has none", async () => {
  const { kettle, lamp, outcomes } = await open();
  await lamp.element.evaluate((element) => element.setAttribute("product-id", "kettle"));
  await kettle.element.getByText("2 viewing now").waitFor();
  expect(await lamp.titles()).toEqual(await kettle.titles());
  await expect.poll(() => outcomes(/lamp\/viewers/)).toEqual(["closed"]);

  await lamp.element.evaluate((element) => element.removeAttribute("product-id"));
  await lamp.element.getByText("needs a product-id attribute").waitFor();
});

test("a like is saved while three tabs hold six live counters open", async () => {
  const { page, kettle, outcomes } = await open();
  // Tabs that the page opens share its connections, as a person's tabs do.
  await page.evaluate(() => void [window.open(location.href), window.open(location.href)]);
  await expect.poll(() => outcomes(/viewers/)).toEqual(Array(6).fill("open"));
  await kettle.like.click();
  await expect.poll(() => outcomes(/likes/)).toEqual([200]);
});
