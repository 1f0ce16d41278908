// `npm run bench` prints the comparison. With `-- --write` it also updates the docs and the chart.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { measureBundles } from "../size/report.mjs";
import { sizeChart } from "./chart.mjs";
import { measureSizes } from "./sizes.mjs";
import { measure, openPages } from "./speed.mjs";
import { bundleTable, costTable, sizeTable, speedTable } from "./tables.mjs";

const SIZE = 3000;
const here = new URL(".", import.meta.url);
const page = new URL("../docs/measurements.md", here);

const { values: options } = parseArgs({
  options: { write: { type: "boolean" }, "sizes-only": { type: "boolean" } },
});

/** Prints a section, and puts it between its markers in the docs. */
const publish = (section, text) => {
  console.log(`\n## ${section}\n\n${text}`);
  if (!options.write) return;
  const between = new RegExp(`(<!-- ${section} -->\n)[^]*?(<!-- /${section} -->)`);
  const updated = readFileSync(page, "utf8").replace(
    between,
    (_, start, end) => `${start}\n${text}\n\n${end}`,
  );
  writeFileSync(page, updated);
};

const measureSpeed = async () => {
  const { browser, pages } = await openPages();
  const atBothSizes = async (scenario, rounds) => [
    await measure(pages, scenario, { size: SIZE, rounds }),
    await measure(pages, scenario, { size: SIZE * 10, rounds: Math.min(rounds, 3) }),
  ];
  try {
    const machine = `${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version()}`;
    publish("machine", `Measured on ${machine}.`);
    const rows = await atBothSizes("rows", 15);
    publish("rows", speedTable(...rows));
    publish("keys", speedTable(...(await atBothSizes("keys", 9))));
    publish("shared", speedTable(...(await atBothSizes("shared", 11))));
    publish("cost", costTable(rows[0], ...(await atBothSizes("heap", 1))));
  } finally {
    await browser.close();
  }
};

if (!existsSync(new URL("node_modules", here))) {
  execSync("npm ci --ignore-scripts", { cwd: here, stdio: "inherit" });
}

publish("bundles", bundleTable(await measureBundles()));
const sizes = await measureSizes();
publish("peer-sizes", sizeTable(sizes));
if (options.write) writeFileSync(new URL("../docs/images/size.svg", here), sizeChart(sizes));
if (!options["sizes-only"]) await measureSpeed();
if (options.write) execSync("npm run format", { stdio: "ignore" });
