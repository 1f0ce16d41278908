import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { README_APPS } from "../../bench/readme.mjs";
import { measureBundles } from "../../size/report.mjs";

const bundles = await measureBundles();
const bytesOf = Object.fromEntries(bundles.map(({ name, bytes }) => [name, bytes]));

/** The first figure in each table row whose name is a bundle's. */
const statedIn = (file) => {
  const rows = readFileSync(file, "utf8").matchAll(/^\| (.+?) +\| +([\d,]+) \|/gm);
  const figures = [...rows].map(([, name, bytes]) => [name, Number(bytes.replaceAll(",", ""))]);
  return Object.fromEntries(figures.filter(([name]) => name in bytesOf));
};

// A small edit need not rewrite the page. Builds of zlib also differ, by up to 0.7%.
const isClose = (stated, measured) => Math.abs(stated - measured) <= 100 + measured * 0.01;
const outdated = (stated) =>
  Object.keys(stated).filter((name) => !isClose(stated[name], bytesOf[name]));

test("the measurements page has every bundle's measured size", () => {
  const stated = statedIn("docs/measurements.md");
  expect(Object.keys(stated).sort()).toEqual(Object.keys(bytesOf).sort());
  expect(outdated(stated), "Run `npm run figures`").toEqual([]);
});

/** The figure that the measurements page gives for a bundle, if there is such a bundle. */
const figureOf = (id) => statedIn("docs/measurements.md")[bundles.find((b) => b.id === id)?.name];

const readmeRows = readFileSync("README.md", "utf8")
  .split("\n")
  .map((row) => row.split(/ *\| */).slice(1, -1));

test.each(README_APPS)("the README repeats its figures for: %s", (name, id) => {
  const figures = [id, `${id}-plugin`, `${id}-micro-only`].map(figureOf);
  expect(readmeRows).toContainEqual([name, ...figures.map((n) => n?.toLocaleString("en") ?? "")]);
});

test("the README's first table repeats the whole app's figures beside the peers", () => {
  const page = readFileSync("docs/measurements.md", "utf8");
  const peers = [...page.matchAll(/^\| Whole app: (?:TanStack|SWR).+?\| +([\d,]+) \|/gm)];
  expect(readmeRows).toContainEqual([
    figureOf("app-whole-micro-only").toLocaleString("en"),
    ...peers.map(([, bytes]) => bytes),
  ]);
});

test.each(["readme", "readme-micro-only"])("the README's headline gives %s", (id) => {
  expect(readFileSync("README.md", "utf8")).toContain(`**${(figureOf(id) / 1000).toFixed(1)} kB**`);
});

test.each(["app-whole", "app-cache"].flatMap((id) => [id, `${id}-micro-only`]))(
  "the chart shows the stated size of %s",
  (id) => {
    const chart = readFileSync("docs/images/size.svg", "utf8");
    expect(chart).toContain(`>${figureOf(id).toLocaleString("en")}<`);
  },
);
