import { CONTENDERS, FLOOR, TIME_LIMIT_SECONDS } from "./speed.mjs";

const TOO_SLOW = `over ${TIME_LIMIT_SECONDS} s`;

const table = (head, rows) =>
  [head, head.map((_, column) => (column ? "---:" : "---")), ...rows]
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
    bundles.map(({ name, bytes, limit }) => [name, whole(bytes), limit ? whole(limit) : "none"]),
  );

export const sizeTable = (sizes) =>
  table(
    ["Fetch app", "Cache", "esbuild", "Vite"],
    sizes.map(({ name, cache, esbuild, vite }) => [
      name,
      cache ? "yes" : "no",
      whole(esbuild),
      whole(vite),
    ]),
  );

export const speedTable = (small, large) => {
  const [fastest] = CONTENDERS.filter(({ peer, name }) => peer && small.has(name))
    .map(({ name }) => name)
    .sort((a, b) => median(small.get(a), "ms") - median(small.get(b), "ms"));
  return table(
    ["", "ms", "Times the floor", `Times ${fastest}`, "Growth at ten times the size"],
    [...small].map(([name, samples]) => [
      name,
      median(samples, "ms").toFixed(1),
      ratio(samples, small.get(FLOOR)),
      ratio(samples, small.get(fastest)),
      large.has(name)
        ? (median(large.get(name), "ms") / median(samples, "ms")).toFixed(1)
        : TOO_SLOW,
    ]),
  );
};

export const costTable = (rows, small, large) =>
  table(
    ["", "Renders for a load", "Heap bytes for a hook", "At ten times the size"],
    [...small].map(([name, samples]) => [
      name,
      whole(median(rows.get(name), "renders")),
      whole(median(samples, "bytes")),
      large.has(name) ? whole(median(large.get(name), "bytes")) : TOO_SLOW,
    ]),
  );
