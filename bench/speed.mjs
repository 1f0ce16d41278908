import { fileURLToPath } from "node:url";
import { bundle } from "../size/bundles.mjs";
import { launchChromium } from "../test/browser/support/chromium.js";

const here = fileURLToPath(new URL(".", import.meta.url));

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
      minify: !process.env.BENCH_READABLE,
      alias: {
        react: `${here}node_modules/react`,
        "effect-micro-hooks": `${here}../dist/react/index.js`,
        "effect-micro-hooks/effect": `${here}../dist/react/effect.js`,
      },
    },
  );
  return outputFiles[0].text;
};

/** A page for each contender, so that none runs on code that another has warmed up or slowed. */
export const openPages = async (contenders = CONTENDERS) => {
  const browser = await launchChromium(["--js-flags=--expose-gc", "--enable-precise-memory-info"]);
  const pages = new Map();
  for (const contender of contenders) {
    const page = await browser.newPage();
    await page.addScriptTag({ content: await scriptFor(contender) });
    pages.set(contender, page);
  }
  return { browser, pages };
};

const runOnce = (page, scenario, size) =>
  page.evaluate(
    async ([scenario, size]) => {
      const result = await globalThis.run(scenario, size);
      // What a round leaves behind is cleared outside the timing, and before the next one's turn.
      await new Promise((resolve) => setTimeout(resolve, 30));
      globalThis.gc();
      return result;
    },
    [scenario, size],
  );

/** Each contender's results, one for each round. Every round starts with another contender. */
export const measure = async (pages, scenario, { size, rounds, warmUp }) => {
  const entrants = [...pages.keys()].filter(({ shares }) => shares || scenario !== "shared");
  const results = new Map(entrants.map(({ name }) => [name, []]));
  for (let round = -warmUp; round < rounds; round++) {
    const first = (round + warmUp) % entrants.length;
    for (const contender of [...entrants.slice(first), ...entrants.slice(0, first)]) {
      const result = await runOnce(pages.get(contender), scenario, size);
      if (round >= 0) results.get(contender.name).push(result);
    }
  }
  return results;
};
