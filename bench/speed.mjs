import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { bundle } from "../size/bundles.mjs";
import { launchChromium } from "../test/browser/support/chromium.js";

const here = fileURLToPath(new URL(".", import.meta.url));

const SAMPLE_MS = 500;
export const TIME_LIMIT_SECONDS = 20;

export const FLOOR = "Hand-written `useEffect`";

export const CONTENDERS = [
  { name: FLOOR, file: "by-hand", shares: true },
  { name: "The same with `Micro.runFork`", file: "by-hand-micro" },
  { name: "`useEffectResult`, Micro", file: "result" },
  { name: "`useEffectResult`, Effect 4", file: "result-effect-4", effect: "effect-4" },
  { name: "Effect atoms, Micro", file: "atoms", shares: true },
  { name: "@effect/atom-react", file: "atom-react", effect: "effect-4", shares: true, peer: true },
  { name: "SWR", file: "swr", shares: true, peer: true },
  { name: "TanStack Query", file: "tanstack", shares: true, peer: true },
];

const scriptFor = async ({ file, effect = "effect-3" }) => {
  const source = `
    import * as contender from "../bench/contenders/${file}.js";
    import { SCENARIOS } from "../bench/scenarios.js";
    globalThis.run = (scenario, size) => SCENARIOS[scenario](contender, size);`;
  const { outputFiles } = await bundle(
    { source, effect, external: [] },
    {
      format: "iife",
      alias: {
        react: `${here}node_modules/react`,
        "effect-micro-hooks": `${here}../dist/react/index.js`,
        "effect-micro-hooks/effect": `${here}../dist/react/effect.js`,
      },
    },
  );
  return outputFiles[0].text;
};

const openPage = async (browser, contender) => {
  const page = await browser.newPage();
  await page.addScriptTag({ content: await scriptFor(contender) });
  return page;
};

/** A page for each contender, so that none runs on code that another has warmed up or slowed. */
export const openPages = async () => {
  const browser = await launchChromium(["--js-flags=--expose-gc", "--enable-precise-memory-info"]);
  const pages = new Map();
  for (const contender of CONTENDERS) pages.set(contender, await openPage(browser, contender));
  return { browser, pages };
};

/** The mean of the runs that fit in a while, so that it holds its share of garbage collection. */
const sample = (page, scenario, size) =>
  page.evaluate(
    async ([scenario, size, duration]) => {
      const results = [];
      const end = performance.now() + duration;
      while (performance.now() < end) results.push(await globalThis.run(scenario, size));
      // Late cleanup and background compilation must not fall in the next contender's turn.
      await new Promise((resolve) => setTimeout(resolve, 100));
      const mean = (figure) =>
        results.reduce((sum, result) => sum + result[figure], 0) / results.length;
      return Object.fromEntries(Object.keys(results[0]).map((figure) => [figure, mean(figure)]));
    },
    [scenario, size, SAMPLE_MS],
  );

/** Gives nothing if the sample takes too long. The page is then busy, and is replaced. */
const sampleInTime = async (pages, contender, ...task) => {
  const page = pages.get(contender);
  const timeout = sleep(TIME_LIMIT_SECONDS * 1000, undefined, { ref: false });
  const result = await Promise.race([sample(page, ...task), timeout]);
  if (!result) {
    const browser = page.context().browser();
    await page.close();
    pages.set(contender, await openPage(browser, contender));
  }
  return result;
};

/**
 * Each contender's results, one for each round, unless it ran out of time. A first round warms up,
 * and each starts with another contender.
 */
export const measure = async (pages, scenario, { size, rounds }) => {
  const entrants = [...pages.keys()].filter(({ shares }) => shares || scenario !== "shared");
  const results = new Map(entrants.map(({ name }) => [name, []]));
  for (let round = -1; round < rounds; round++) {
    const first = (round + 1) % entrants.length;
    for (const contender of [...entrants.slice(first), ...entrants.slice(0, first)]) {
      if (!results.has(contender.name)) continue;
      const result = await sampleInTime(pages, contender, scenario, size);
      if (!result) results.delete(contender.name);
      else if (round >= 0) results.get(contender.name).push(result);
    }
  }
  return results;
};
