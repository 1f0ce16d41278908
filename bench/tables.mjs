import { FLOOR } from "./speed.mjs";

const table = (head, rows, alignment = "---:") =>
  [head, head.map((_, column) => (column ? alignment : "---")), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");

const whole = (number) => Math.round(number).toLocaleString("en");

const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)];

const median = (samples, figure) =>
  quantile(
    samples.map((sample) => sample[figure]),
    0.5,
  );

/** Times are compared within a round. The spread is the middle half of the rounds. */
const ratio = (samples, reference) => {
  const ratios = samples.map(({ ms }, round) => ms / reference[round].ms);
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2));
  return samples === reference ? "1" : `${middle} (${low} to ${high})`;
};

export const bundleTable = (bundles) =>
  table(
    ["Bundle", "Bytes", "Limit"],
    bundles.map(({ name, bytes, limit }) => [name, whole(bytes), limit ? whole(limit) : ""]),
  );

export const additionTable = (additions) =>
  table(
    ["Import", "Bytes", "It adds", "Limit"],
    additions.map(({ name, bytes, adds, limit }) => [
      name,
      whole(bytes),
      whole(adds),
      limit ? whole(limit) : "",
    ]),
  );

export const sizeTable = (sizes) =>
  table(
    ["App and library", "esbuild", "Vite"],
    sizes.map(({ app, name, esbuild, vite }) => [`${app}: ${name}`, whole(esbuild), whole(vite)]),
  );

const LIBRARIES = ["This library", "TanStack Query", "SWR"];

const outcome = ({ way, loads, faults }) =>
  `**${loads}**${way && ` ${way}`}${faults.length ? `, but ${faults.join(" and ")}` : ""}`;

export const requestTable = (played) =>
  table(
    ["Scene", ...LIBRARIES, "Our limit"],
    [...new Set(played.map(({ title }) => title))].map((title) => {
      const [ours, ...peers] = LIBRARIES.map((library) =>
        played.filter((one) => one.title === title && one.library === library),
      );
      const cells = [ours, ...peers].map((ways) => ways.map(outcome).join(". "));
      return [title, ...cells, ours.map(({ most }) => most).join(" and ")];
    }),
    "---",
  );

/** Some scenes, by name and a short title, as each library plays them by default. */
export const shortRequestTable = (played, titles) =>
  table(
    ["Loads", ...LIBRARIES],
    Object.entries(titles).map(([scene, title]) => [
      title,
      ...LIBRARIES.map((library) =>
        outcome(played.find((one) => one.scene === scene && one.library === library && !one.way)),
      ),
    ]),
    "---",
  );

/** An entrant with no samples has a text in their place, which stands for any figure of them. */
const cell = (format, ...results) =>
  results.find((result) => typeof result === "string") ?? format(...results);

const time = (samples) => median(samples, "ms").toFixed(1);
const growth = (small, large) => (median(large, "ms") / median(small, "ms")).toFixed(1);
const bytes = (samples) => whole(median(samples, "bytes"));

/** `large` has the results at ten times the size, if that was run. */
export const speedTable = (small, large) => {
  const finished = [...small].filter(([, samples]) => Array.isArray(samples));
  const floor = finished.find(([{ name }]) => name === FLOOR);
  const [fastestPeer] = finished
    .filter(([{ peer }]) => peer)
    .sort(([, a], [, b]) => median(a, "ms") - median(b, "ms"));
  const references = [floor, fastestPeer].filter(Boolean);
  return table(
    [
      "",
      "CPU ms",
      ...references.map(([{ name }]) => `Times ${name === FLOOR ? "the floor" : name}`),
      ...(large ? ["Growth at ten times the size"] : []),
    ],
    [...small].map(([entrant, samples]) => [
      entrant.name,
      cell(time, samples),
      ...references.map(([, reference]) => cell(ratio, samples, reference)),
      ...(large ? [cell(growth, samples, large.get(entrant) ?? "not run")] : []),
    ]),
  );
};

export const costTable = (small, large) =>
  table(
    [
      "",
      "Renders for a load",
      "Heap bytes for a hook",
      ...(large ? ["At ten times the size"] : []),
    ],
    [...small].map(([entrant, samples]) => [
      entrant.name,
      cell(() => whole(median(samples, "renders")), samples),
      cell(bytes, samples),
      ...(large ? [cell(bytes, large.get(entrant) ?? "not run")] : []),
    ]),
  );
