// Prints how build/internal-names.mjs should change. It reads the last build.
import { INTERNAL_NAMES } from "../build/internal-names.mjs";
import { namesIn } from "../test/package/support/property-names.js";
import { BUNDLES, bundle } from "./bundles.mjs";
import { LIMITS } from "./limits.mjs";

const trees = ["react", "preact"].map(namesIn);
const isIn = (set, name) => trees.some((tree) => tree[set].has(name));

const microApps = Object.keys(LIMITS).filter((id) => BUNDLES[id].slim?.microOnly);
const apps = await Promise.all(microApps.map((id) => bundle(BUNDLES[id])));
const wordsInApps = new Set(
  apps.flatMap(({ outputFiles }) => outputFiles[0].text.match(/\w{4,}/g)),
);

const print = (heading, names) => names.length && console.log(`${heading}\n  ${names.join(" ")}\n`);

print(
  "Remove these, which mean something outside the library:",
  INTERNAL_NAMES.filter((name) => isIn("outside", name)),
);
print(
  "Remove these, which are no longer used:",
  INTERNAL_NAMES.filter((name) => !isIn("used", name)),
);
print(
  "Apps hold these in full. Add each one that is never stored, and is never read from or by other code:",
  [...wordsInApps].filter(
    (name) => isIn("used", name) && !isIn("outside", name) && !INTERNAL_NAMES.includes(name),
  ),
);
