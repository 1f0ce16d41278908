import { execSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { measureBundles } from "../size/report.mjs";
import { sizeChart } from "./chart.mjs";
import { measureOffline } from "./offline.mjs";
import { launch } from "./page.mjs";
import { profile } from "./profile.mjs";
import { withFigures } from "./readme.mjs";
import { measureRequests } from "./requests.mjs";
import { measureSizes } from "./sizes.mjs";
import { CONTENDERS, FLOOR, GROWTH, measure } from "./speed.mjs";
import {
  additionTable,
  bundleTable,
  costTable,
  requestTable,
  sizeTable,
  speedTable,
} from "./tables.mjs";

const SCENARIOS = {
  rows: { size: 3000, rounds: 15 },
  keys: { size: 1000, rounds: 7 },
  shared: { size: 3000, rounds: 11 },
  heap: { size: 3000, rounds: 1, section: "cost", toTable: costTable },
  growth: { size: 300, rounds: 3 },
};
const LARGE_ROUNDS = 3;
const IDS = [...CONTENDERS, ...GROWTH].map(({ id }) => id);

const USAGE = `npm run bench [-- options] prints the comparison.

  --write          Also update docs/measurements.md, the README and the chart
  --no-speed       Leave out what needs a browser

These make a quick run, with no sizes. Only growth is then run at ten times the size.

  --scenarios a,b  Of ${Object.keys(SCENARIOS).join(", ")}
  --only a,b       Of ${IDS.join(", ")}. The floor always runs
  --rounds n       In place of each scenario's own number
  --profile        Also print where each one's time goes, and write that to .build/bench`;

const refuse = (problem) => {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(1);
};

const readOptions = () => {
  const [flag, text] = [{ type: "boolean" }, { type: "string" }];
  const full = { write: flag, "no-speed": flag };
  const quick = { scenarios: text, only: text, rounds: text, profile: flag };
  try {
    const { values } = parseArgs({ options: { ...full, ...quick } });
    return { ...values, isQuick: Object.keys(quick).some((name) => name in values) };
  } catch (error) {
    refuse(error.message);
  }
};

const chosenOf = (list, known) => {
  const chosen = list?.split(",").map((name) => name.trim()) ?? known;
  for (const name of chosen) if (!known.includes(name)) refuse(`There is no "${name}".`);
  return chosen;
};

const options = readOptions();
const scenarios = chosenOf(options.scenarios, Object.keys(SCENARIOS));
const ids = chosenOf(options.only, IDS);
if (options.rounds !== undefined && !/^[1-9]\d*$/.test(options.rounds)) {
  refuse(`--rounds must be a whole number above 0, not "${options.rounds}".`);
}
if (options.isQuick && (options.write || options["no-speed"])) {
  refuse("A quick run takes neither --write nor --no-speed.");
}

const here = new URL(".", import.meta.url);
const page = new URL("../docs/measurements.md", here);
const readme = new URL("../README.md", here);

/** Prints a section, and puts it between its markers in the docs. */
const publish = (section, text) => {
  console.log(`\n## ${section}\n\n${text}`);
  if (!options.write) return;
  const between = new RegExp(`(<!-- ${section} -->\n)[^]*?(<!-- /${section} -->)`);
  const docs = readFileSync(page, "utf8");
  if (!between.test(docs))
    console.error(`docs/measurements.md has no <!-- ${section} --> markers.`);
  writeFileSync(
    page,
    docs.replace(between, (_, start, end) => `${start}\n${text}\n\n${end}`),
  );
};

const entrantsOf = (scenario) => {
  const able =
    scenario === "growth"
      ? GROWTH
      : CONTENDERS.filter(({ shares }) => shares || scenario !== "shared");
  const chosen = able.filter(({ id }) => ids.includes(id));
  return chosen.length ? able.filter((one) => chosen.includes(one) || one.name === FLOOR) : [];
};

const runScenario = async (browser, scenario) => {
  const { size, rounds, section = scenario, toTable = speedTable } = SCENARIOS[scenario];
  const entrants = entrantsOf(scenario);
  if (!entrants.length) return;
  const small = await measure(browser, entrants, scenario, {
    size,
    rounds: Number(options.rounds ?? rounds),
  });
  const large =
    (!options.isQuick || scenario === "growth") &&
    (await measure(
      browser,
      entrants.filter(({ quadraticIn }) => !quadraticIn?.includes(scenario)),
      scenario,
      { size: size * 10, rounds: Math.min(rounds, LARGE_ROUNDS) },
    ));
  publish(section, toTable(small, large));

  if (!options.profile || scenario === "heap") return;
  for (const entrant of entrants.filter(({ id }) => ids.includes(id))) {
    if (!Array.isArray(small.get(entrant))) continue;
    console.log(`\n### ${entrant.id}\n\n${await profile(browser, entrant, scenario, size)}`);
  }
};

const measureSpeed = async () => {
  const browser = await launch();
  try {
    const machine = `${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version()}`;
    publish("machine", `Measured on ${machine}.`);
    for (const scenario of scenarios) await runScenario(browser, scenario);
  } finally {
    await browser.close();
  }
};

if (!existsSync(new URL("node_modules", here))) {
  execSync("npm ci --ignore-scripts", { cwd: here, stdio: "inherit" });
}

if (!options.isQuick) {
  const bundles = await measureBundles();
  publish("bundles", bundleTable(bundles.filter(({ adds }) => !adds)));
  publish("additions", additionTable(bundles.filter(({ adds }) => adds)));
  const played = await measureRequests();
  publish("requests", requestTable(played));
  const sizes = await measureSizes();
  publish("peer-sizes", sizeTable(sizes));
  if (options.write) {
    writeFileSync(new URL("../docs/images/size.svg", here), sizeChart(sizes));
    writeFileSync(readme, withFigures(readFileSync(readme, "utf8"), bundles, sizes, played));
  }
}
if (!options["no-speed"]) await measureSpeed();
if (!options["no-speed"] && !options.isQuick) publish("offline", await measureOffline());
if (options.write)
  execSync("npm run format -- README.md docs/measurements.md", { stdio: "ignore" });
