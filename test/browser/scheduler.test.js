import { describe, expect, onTestFinished, test } from "vitest";
import { bundle } from "../../examples/support/bundle.mjs";
import { fileRoutes, serve } from "../../examples/support/http.mjs";
import { pageOpener } from "./support/example.js";

const openPage = pageOpener();
const fixture = new URL("fixtures/scheduler.jsx", import.meta.url);

const progressAfterFrames = (page) =>
  page.evaluate(async () => {
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
    return window.progress;
  });

describe.each(["react", "preact"])("Micro's scheduling on %s", (ui) => {
  const open = async (markup = "") => {
    const html = `<!doctype html><link rel="icon" href="data:,">${markup}<main></main>
      <script type="module" src="scheduler.js"></script>`;
    const server = await serve(
      fileRoutes({ "index.html": html, ...(await bundle(fixture, { ui })) }),
    );
    onTestFinished(server.close);
    return openPage(server.origin);
  };

  test.each(["explicit yields", "no yields of its own"])(
    "an endless loop with %s lets the page paint, and can be stopped",
    async (name) => {
      const page = await open();
      await page.getByRole("button", { name }).click();
      await page.getByText("loop pending").waitFor();
      const running = await progressAfterFrames(page);
      expect(running.finalizers).toBe(0);
      expect((await progressAfterFrames(page)).turns).toBeGreaterThan(running.turns);

      await page.getByRole("button", { name: "stop" }).click();
      await page.getByText("loop idle").waitFor();
      const stopped = await progressAfterFrames(page);
      expect(stopped.finalizers).toBe(1);
      expect(await progressAfterFrames(page)).toEqual(stopped);
    },
  );

  test('programs yield on a page with <div id="setImmediate">', async () => {
    const page = await open('<div id="setImmediate"></div>');
    await page.getByText("200 yields").waitFor();
    expect(await page.evaluate(() => window.setImmediate.tagName)).toBe("DIV");
  });
});
