// Makes demo.png and inspector.png in docs/images: `npm run build && node examples/screenshot.mjs`.
import { fileURLToPath } from "node:url";
import { launchChromium } from "../test/browser/support/chromium.js";
import { startReviews } from "./reviews/server/start.mjs";

const { origin, network, close } = await startReviews({ conditions: { delay: 300 } });
const browser = await launchChromium();
const save = async (shown, name) => {
  const path = fileURLToPath(new URL(`../docs/images/${name}`, import.meta.url));
  await shown.screenshot({ path, animations: "disabled" });
  console.log(`Saved ${path}`);
};

try {
  const open = async () => {
    const page = await browser.newPage({ viewport: { width: 1240, height: 830 } });
    await page.goto(origin);
    return page;
  };
  await open();
  const page = await open();
  const logShows = (outcome) => page.locator(`[data-outcome="${outcome}"]`).first().waitFor();
  const settled = () => page.locator('.search[data-loading="false"]').waitFor();
  await page.getByText("2 viewing now").waitFor();

  await page.getByRole("button", { name: /^Like/ }).first().click();
  await page.locator('.favourite .like[aria-busy="false"]', { hasText: "25" }).waitFor();
  await settled();

  const search = page.getByRole("searchbox");
  network.configure({ delay: 3000 });
  await Promise.all([page.waitForRequest(/q=spout/), search.fill("spout")]);
  await page.getByText("reviews?q=spout").waitFor();
  network.configure({ delay: 300 });
  await search.fill("pour");
  await logShows("aborted");
  await settled();
  await search.fill("");
  await settled();

  const body = page.getByRole("textbox", { name: "Review" });
  await page.getByLabel("4 of 5").check();
  await page.getByLabel("Title").fill("Lovely to use");
  await body.fill("Pours well.");
  await page.getByRole("button", { name: "Post review" }).click();
  await logShows(422);
  await page.mouse.click(0, 0);

  await save(page, "demo.png");

  const panel = page.getByRole("region", { name: "Inspector" });
  const panelShows = (name) => panel.getByRole("row", { name }).first().waitFor();
  await page.getByRole("button", { name: "Inspect", exact: true }).click();
  await panel.waitFor();
  const press = (name) => page.getByRole("button", { name }).first().click();
  await press(/^Like/);
  await panelShows(/like call .* success/);
  await settled();
  await search.fill("spout");
  await panelShows(/reviews.* running/);
  await search.fill("pour");
  await settled();
  await press("Post review");
  await panelShows(/post review call .* failure/);
  await body.fill("Pours well, and holds its heat.");
  await press("Post review");
  await panelShows(/post review call .* success/);
  await settled();
  await page.evaluate(() => scrollTo(0, 220));
  await save(page, "inspector.png");
} finally {
  await Promise.all([browser.close(), close()]);
}
