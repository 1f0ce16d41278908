// Adds releases of Effect to cuts/known.ts. First read how their code differs. Afterwards run the
// tests in test/plugin, for Effect 3 with EFFECT_IN set to the same folders, joined by commas.
// Usage: node plugin/learn.mjs <a folder where Effect is installed>...
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { EFFECT_4, EFFECT_4_IN_BROWSERS } from "../dist/plugin/cuts/effect-4.js";
import { KNOWN } from "../dist/plugin/cuts/known.js";
import { cutsFor, fingerprintOf, targetsOf } from "../dist/plugin/cuts/recognise.js";
import { installFor } from "../dist/plugin/install.js";

const installs = process.argv.slice(2).map((folder) => installFor(resolve(folder, "app.js")));
if (!installs.length || installs.includes(undefined)) {
  throw new Error("Name folders where Effect is installed.");
}

const formsOf = (major, cuts) =>
  Object.fromEntries(
    targetsOf(cuts).map(([module, name]) => {
      const key = `${module}.${name}`;
      const added = installs
        .filter((install) => install.major === major)
        .map((install) => fingerprintOf(install, module, name));
      return [key, [...new Set([...(KNOWN[major][key] ?? []), ...added])]];
    }),
  );
const known = { 3: formsOf(3, cutsFor(true)), 4: formsOf(4, [EFFECT_4, EFFECT_4_IN_BROWSERS]) };

writeFileSync(
  new URL("cuts/known.ts", import.meta.url),
  `// Written by plugin/learn.mjs: the forms that each edited declaration has had, by Effect's major.
export const KNOWN: Readonly<Record<3 | 4, Readonly<Record<string, readonly string[]>>>> = ${JSON.stringify(known, null, 2)};
`,
);
