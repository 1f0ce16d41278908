// Makes docs/images/demo.png again: `npm run build && node examples/screenshot.mjs`.
import { fileURLToPath } from "node:url";
import { launchChromium } from "../test/browser/support/chromium.js";
import { startReviews } from "./reviews/server/start.mjs";

const { origin, network, close } = await startReviews({ conditions: { delay: 300 } });
const browser = await launchChromium();
try {
  const open = async () => {
    const page = await browser.newPage({ viewport: { width: 1240, height: 730 } });
    await page.goto(origin);
    return page;
  };
  await open();
  const page = await open();
  const logShows = (outcome) => page.locator(`[data-outcome="${outcome}"]`).first().waitFor();
  await page.getByText("2 viewing now").waitFor();

  await page.getByRole("button", { name: /^Like/ }).first().click();
  await page.locator('.like[aria-busy="false"]', { hasText: "25" }).waitFor();

  const search = page.getByRole("searchbox");
  network.configure({ delay: 3000 });
  await Promise.all([page.waitForRequest(/search/), search.fill("spout")]);
  await page.getByText("search?q=spout").waitFor();
  network.configure({ delay: 300 });
  await search.fill("pour");
  await logShows("aborted");
  await page.locator('.list[aria-busy="false"]').waitFor();
  await search.fill("");

  await page.getByLabel("4 of 5").check();
  await page.getByLabel("Title").fill("Lovely to use");
  await page.getByLabel("Review", { exact: true }).fill("Pours well.");
  await page.getByRole("button", { name: "Post review" }).click();
  await logShows(422);
  await page.mouse.click(0, 0);

  const path = fileURLToPath(new URL("../docs/images/demo.png", import.meta.url));
  await page.screenshot({ path, animations: "disabled" });
  console.log(`Saved ${path}`);
} finally {
  await Promise.all([browser.close(), close()]);
}
