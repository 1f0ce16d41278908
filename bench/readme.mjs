// The README repeats a few of the measured sizes and scenes.
import { shortRequestTable } from "./tables.mjs";

const README_SCENES = {
  live: "Refreshing 20 pages beside live messages",
  invalidations: "30 quick invalidations",
  newer: "A route brings newer server data",
};

/** The rows of its table of apps, with each one's id in size/bundles.mjs. */
export const README_APPS = [
  ["Fetch app", "app-micro"],
  ["Cache app", "app-cache"],
  ["Whole app", "app-whole"],
  ["Whole app on Effect 4", "app-whole-effect-4"],
  ["Widget", "app-widget"],
];

const row = (cells) => `| ${cells.map((cell) => cell?.toLocaleString("en") ?? "").join(" | ")} |`;

/** Gives the README's text with the figures of `measureBundles`, `measureSizes` and `measureRequests`. */
export const withFigures = (readme, bundles, sizes, played) => {
  const bytesOf = (id) => bundles.find((one) => one.id === id)?.bytes;
  const kilobytes = (id) => `**${(bytesOf(id) / 1000).toFixed(1)} kB**`;
  const peers = sizes.filter(({ app, isOurs }) => app === "Whole app" && !isOurs);
  const places = [
    [
      /(?<=<!-- requests -->\n).*(?=<!-- \/requests -->)/s,
      `\n${shortRequestTable(played, README_SCENES)}\n\n`,
    ],
    [
      /^\|( +[\d,]+ \|){4}$/m,
      row([bytesOf("app-whole-micro-only"), ...peers.map(({ esbuild }) => esbuild)]),
    ],
    [/\*\*[\d.]+ kB\*\*(?= with `microOnly`)/, kilobytes("readme-micro-only")],
    [/\*\*[\d.]+ kB\*\*(?= with no plugin)/, kilobytes("readme")],
    ...README_APPS.map(([name, id]) => [
      new RegExp(`^\\| ${name} +\\|.*`, "m"),
      row([name, ...[id, `${id}-plugin`, `${id}-micro-only`].map(bytesOf)]),
    ]),
  ];
  return places.reduce((text, [place, figures]) => {
    if (!place.test(text)) throw new Error(`README.md has no ${place}. Update bench/readme.mjs.`);
    return text.replace(place, figures);
  }, readme);
};
