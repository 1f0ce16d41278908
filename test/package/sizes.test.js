import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { measureBundles } from "../../size/report.mjs";

const bundles = await measureBundles();
const bytesOf = Object.fromEntries(bundles.map(({ name, bytes }) => [name, bytes]));
const app = (id) => bundles.find((bundle) => bundle.id === id).bytes;

/** The first figure in each table row whose name is a bundle's. */
const statedIn = (file) => {
  const rows = readFileSync(file, "utf8").matchAll(/^\| (.+?) +\| +([\d,]+) \|/gm);
  const figures = [...rows].map(([, name, bytes]) => [name, Number(bytes.replaceAll(",", ""))]);
  return Object.fromEntries(figures.filter(([name]) => name in bytesOf));
};

test("the README's sizes are the measured ones", () => {
  const stated = statedIn("README.md");
  expect(Object.keys(stated)).toHaveLength(4);
  expect(bytesOf).toMatchObject(stated);
  const headline = `**${(app("app-micro") / 1000).toFixed(1)} kB**`;
  expect(readFileSync("README.md", "utf8")).toContain(headline);
});

test("the measurements page has every bundle's measured size", () => {
  expect(statedIn("docs/measurements.md")).toEqual(bytesOf);
});

test.each(["app-micro", "app-atoms", "app-effect-4", "app-atoms-effect-4"])(
  "the chart shows the measured size of %s",
  (id) => {
    const chart = readFileSync("docs/images/size.svg", "utf8");
    expect(chart).toContain(`>${app(id).toLocaleString("en")}<`);
  },
);
