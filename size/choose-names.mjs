// Searches for the short names that gzip best in the last build, and writes build/short-names.json.
// It tries one swap at a time, and keeps each that makes the app no larger.
import { writeFileSync } from "node:fs";
import { parse } from "acorn";
import { CHOSEN_FILE, POOL, SHORT_NAMES } from "../build/short-names.mjs";
import { findAll, SYNTAX } from "../dist/plugin/syntax.js";
import { BUNDLES, bundle, gzipSize } from "./bundles.mjs";

/** Each app settles the names that no app before it has, in this many tries. */
const TRIES = {
  "app-whole-micro-only": 24_000,
  "app-whole-hydration-micro-only": 3000,
  "app-whole-atoms-micro-only": 3000,
  "app-whole-offline-micro-only": 6000,
};

const chosen = { ...SHORT_NAMES };
const LONG_NAMES = new Map(Object.entries(SHORT_NAMES).map(([long, short]) => [short, long]));

/** An app's code as the texts between its internal names, and those names. */
const templateOf = async (id) => {
  const { outputFiles, metafile } = await bundle(BUNDLES[id]);
  const [{ text }] = outputFiles;
  // Effect comes first, and the plugin has given it short names of its own.
  const effectEnd = Object.entries(Object.values(metafile.outputs)[0].inputs)
    .filter(([file]) => file.includes("node_modules/effect/"))
    .reduce((sum, [, { bytesInOutput }]) => sum + bytesInOutput, 0);
  const places = findAll(parse(text, SYNTAX), (node) => node.computed === false && !node.shorthand)
    .map((node) => node.property ?? node.key)
    .filter(
      ({ type, name, start }) => type === "Identifier" && start > effectEnd && LONG_NAMES.has(name),
    )
    .sort((a, b) => a.start - b.start);
  return {
    texts: [...places, {}].map(({ start }, index) => text.slice(places[index - 1]?.end, start)),
    names: places.map(({ name }) => LONG_NAMES.get(name)),
  };
};

let seed = 1;
const pick = (list) => {
  seed = (seed * 48_271) % 2_147_483_647;
  return list[seed % list.length];
};

const settled = new Set();

for (const [id, tries] of Object.entries(TRIES)) {
  const { texts, names } = await templateOf(id);
  const sizeWith = (shorts) =>
    gzipSize(String.raw({ raw: texts }, ...names.map((name) => shorts[name])));
  const open = [...new Set(names)].filter((name) => !settled.has(name));
  const before = sizeWith(chosen);
  let best = before;
  for (let tried = 0; tried < tries; tried++) {
    const [name, short] = [pick(open), pick(pick([POOL, POOL.slice(0, 200)]))];
    const holder = Object.keys(chosen).find((other) => chosen[other] === short);
    if (settled.has(holder)) continue;
    const swap = { [name]: short, ...(holder && { [holder]: chosen[name] }) };
    const size = sizeWith({ ...chosen, ...swap });
    if (size > best) continue;
    best = size;
    Object.assign(chosen, swap);
  }
  for (const name of open) settled.add(name);
  console.log(`${id}: ${before - best} bytes less`);
}

writeFileSync(CHOSEN_FILE, `${JSON.stringify(chosen, null, 2)}\n`);
