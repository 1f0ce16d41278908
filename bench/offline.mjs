// What an OfflineBoundary costs in memory, time and writes. `node bench/offline.mjs` prints only this.
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { fileRoutes, serve } from "../examples/support/http.mjs";
import { bundle } from "../size/bundles.mjs";
import { chromiumOptions } from "../test/browser/support/chromium.js";

const PAGE = '<!doctype html><body><script type="module" src="/app.js"></script>';
const STARTS = 9;

const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const median = (figures) => figures.toSorted((a, b) => a - b)[figures.length >> 1];

/** Gives a Markdown table. It runs Chromium with a profile on disk, and an origin for each scene. */
export const measureOffline = async () => {
  const source = await readFile(new URL("offline-scenes.jsx", import.meta.url), "utf8");
  const { outputFiles } = await bundle({ source, external: [] });
  const routes = fileRoutes({ "index.html": PAGE, "app.js": outputFiles[0].text });
  const profile = await mkdtemp(join(tmpdir(), "effect-micro-hooks-"));
  const options = chromiumOptions(["--js-flags=--expose-gc", "--enable-precise-memory-info"]);
  const browser = await chromium.launchPersistentContext(profile, options);
  const servers = [];

  /** Gives a function that loads the page of a new origin again, and plays a scene there. */
  const newSite = async () => {
    const server = await serve(routes);
    servers.push(server);
    return async (scene) => {
      const page = await browser.newPage();
      await page.goto(server.origin);
      return page
        .evaluate((scene) => globalThis.scenes[scene](), scene)
        .finally(() => page.close());
    };
  };
  const playAlone = async (scene) => (await newSite())(scene);

  try {
    const [empty, full] = [await newSite(), await newSite()];
    await full("storeMembers");
    const starts = [];
    for (let round = 0; round < STARTS; round++)
      starts.push([await empty("firstValue"), await full("firstValue")]);
    const [withNone, withMany] = [0, 1].map((site) => median(starts.map((pair) => pair[site])));

    const rows = [
      [
        "Heap gained by 10,000 navigations, to values of 10 kB",
        megabytes(await playAlone("navigations")),
      ],
      ["Heap gained by 10,000 successful patches of 10 kB", megabytes(await playAlone("patches"))],
      [
        "An unrelated query's first value, with 5,000 stored values and with none",
        `${withMany.toFixed(0)} ms and ${withNone.toFixed(0)} ms`,
      ],
      [
        "Values written by ten calls that each change one of 5,000 stored members",
        (await full("tenCalls")).values,
      ],
      [
        "Written by twenty updates, 150 ms apart, of a list of 10,000 rows",
        megabytes((await playAlone("updates")).bytes),
      ],
      ["Writes of that list in a drain of 500 calls of 10 ms", (await playAlone("drain")).values],
    ];
    return [["Beneath an `OfflineBoundary`", "Figure"], ["---", "--:"], ...rows]
      .map((cells) => `| ${cells.join(" | ")} |`)
      .join("\n");
  } finally {
    await browser.close();
    await Promise.all([rm(profile, { recursive: true }), ...servers.map(({ close }) => close())]);
  }
};

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(await measureOffline());
