import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { measureBundles } from "../../size/report.mjs";

const bundles = await measureBundles();
const bytesOf = Object.fromEntries(bundles.map(({ name, bytes }) => [name, bytes]));

/** The first figure in each table row whose name is a bundle's. */
const statedIn = (file) => {
  const rows = readFileSync(file, "utf8").matchAll(/^\| (.+?) +\| +([\d,]+) \|/gm);
  const figures = [...rows].map(([, name, bytes]) => [name, Number(bytes.replaceAll(",", ""))]);
  return Object.fromEntries(figures.filter(([name]) => name in bytesOf));
};

// Builds of zlib differ by a few bytes on the same input, by up to 0.7% between Node 20 and 26.
const isClose = (stated, measured) => Math.abs(stated - measured) <= measured * 0.01;
const outdated = (stated) =>
  Object.keys(stated).filter((name) => !isClose(stated[name], bytesOf[name]));

test("the README's sizes are the measured ones", () => {
  const stated = statedIn("README.md");
  expect(Object.keys(stated)).toHaveLength(4);
  expect(outdated(stated)).toEqual([]);
  const headline = `**${(stated["Fetch app with Micro"] / 1000).toFixed(1)} kB**`;
  expect(readFileSync("README.md", "utf8")).toContain(headline);
});

test("the measurements page has every bundle's measured size, and the README repeats it", () => {
  const stated = statedIn("docs/measurements.md");
  expect(Object.keys(stated)).toEqual(Object.keys(bytesOf));
  expect(outdated(stated)).toEqual([]);
  expect(stated).toMatchObject(statedIn("README.md"));
});

test.each(["app-micro", "app-atoms", "app-effect-4", "app-atoms-effect-4"])(
  "the chart shows the stated size of %s",
  (id) => {
    const { name } = bundles.find((bundle) => bundle.id === id);
    const bytes = statedIn("docs/measurements.md")[name].toLocaleString("en");
    expect(readFileSync("docs/images/size.svg", "utf8")).toContain(`>${bytes}<`);
  },
);
