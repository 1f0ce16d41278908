// The short name of each internal one. Any two different names are right, but some gzip better, so
// `npm run names` searches for those and keeps them in short-names.json.
import { readdirSync, readFileSync } from "node:fs";
import { INTERNAL_NAMES } from "./internal-names.mjs";

export const CHOSEN_FILE = new URL("short-names.json", import.meta.url);

const LETTERS = [..."etrnosiaculdhpfmgvbywxkjqzETRNOSIACULDHPFMGVBYWXKJQZ"];
const PAIRED = LETTERS.slice(0, 26);

/** The two-letter properties of the platform and of apps, beside those that the source spells. */
const WORDS = ["as", "at", "by", "do", "go", "id", "if", "in", "is", "of", "ok", "on", "to", "up"];

const spelledIn = (folder) => {
  const url = new URL(`../${folder}/`, import.meta.url);
  return readdirSync(url, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap(
      (file) =>
        readFileSync(new URL(file, url), "utf8").match(/(?<=\.)\w\w\b|\b\w\w(?=\??:)/g) ?? [],
    );
};
const TAKEN = new Set([...WORDS, ...spelledIn("src"), ...spelledIn("compat")]);

export const POOL = [...LETTERS, ...PAIRED.flatMap((a) => PAIRED.map((b) => a + b))].filter(
  (name) => !TAKEN.has(name),
);

/** A name with no usable choice, such as a new one, gets the first that is free. */
const assign = (chosen) => {
  const free = new Set(POOL);
  const kept = INTERNAL_NAMES.map((name) => [name, free.delete(chosen[name]) && chosen[name]]);
  const rest = [...free];
  if (kept.length > POOL.length) throw new Error("Too many internal names: pair more letters.");
  return Object.fromEntries(kept.map(([name, short]) => [name, short || rest.shift()]));
};

export const SHORT_NAMES = assign(JSON.parse(readFileSync(CHOSEN_FILE, "utf8")));

/** esbuild's options. Each file is built alone, so every short name is fixed beforehand. */
export const shortenInternalNames = {
  mangleProps: new RegExp(`^(${INTERNAL_NAMES.join("|")})$`),
  mangleCache: SHORT_NAMES,
};
