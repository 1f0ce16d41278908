// Which behaviour files run in which setups. A file runs in each setup of the matrix that shows it
// a combination that no earlier setup has, of those that could change its result.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { root } from "../install/support/run.js";
import { CI_SETUPS, MATRIX, marksOf } from "./matrix.mjs";

const FOLDER = "test/behaviour";

const FILES = readdirSync(join(root, FOLDER), { recursive: true })
  .filter((file) => file.endsWith(".test.jsx"))
  .map((file) => `${FOLDER}/${file.replaceAll("\\", "/")}`);

const markOf = (file) => /\.(.+)\.test\.jsx$/.exec(basename(file))?.[1];

const RENDERS =
  /(?<![.\w])(jsxs?|createElement|render\w*|createRoot|mountWidget|defineWidget)\d*\(|setup\.ui\b/;

/** A bundle holds only the helpers that its file uses, and so shows whether the file renders. */
const rendering = new Set(
  buildSync({
    absWorkingDir: root,
    entryPoints: FILES,
    outbase: ".",
    outdir: ".",
    outExtension: { ".js": ".out" },
    bundle: true,
    format: "esm",
    jsx: "automatic",
    packages: "external",
    external: ["#*"],
    write: false,
    logLevel: "error",
  })
    .outputFiles.filter(({ text }) => RENDERS.test(text))
    .map(({ path }) => path.replace(/\.out$/, ".jsx")),
);

/** The store meets a UI library and Effect only through the hooks and runs that the other files test. */
export const isAboutStore = (file) =>
  /^test\/behaviour\/(atoms|inspector|mutations|offline|requests|users)\//.test(file);

/** Some of the store's files are about what differs between two versions of one UI library. */
const ABOUT_UI = /suspense|hydration|boundary|concurrent|deferred/;

const sortOf = (file) => {
  if (markOf(file) === "heavy") return "heavy";
  if (!rendering.has(join(root, file))) return "headless";
  return isAboutStore(file) && !ABOUT_UI.test(file) ? "store" : "rendering";
};

const UI_MAJORS = { "react-oldest": "react-18", "preact-oldest": "preact-10" };

/**
 * The combinations that a sort of file must meet in each tier. The code for a UI library and the
 * code for Effect never touch, so the exact version of one need not meet that of the other.
 */
const COMBINATIONS = {
  rendering: {
    quick: ["programs"],
    pairs: [
      "ui",
      "uiMajor programs",
      "library kind",
      "programs effect",
      "programs named",
      "strict",
    ],
    all: ["name"],
  },
  store: {
    quick: ["programs"],
    pairs: ["uiMajor", "kind", "strict", "named"],
    all: ["name"],
  },
  headless: {
    quick: ["programs"],
    pairs: ["library", "programs effect", "named"],
    all: ["library programs effect", "kind named"],
  },
  heavy: { quick: [], pairs: ["programs"], all: ["kind"] },
};

const suits = (setup, file) => !markOf(file) || marksOf(setup).includes(markOf(file));

/** The setups that a tier runs a file in. */
export const setupsFor = (file, tier) => {
  const suitable = (tier === "all" ? MATRIX : CI_SETUPS).filter((setup) => suits(setup, file));
  if (!suitable.length) throw new Error(`No setup has the mark "${markOf(file)}" of ${file}.`);
  const met = new Set();
  return suitable.filter((setup) => {
    const facts = { ...setup, uiMajor: UI_MAJORS[setup.ui] ?? setup.ui };
    const before = met.size;
    for (const names of COMBINATIONS[sortOf(file)][tier])
      met.add(names.replace(/\w+/g, (name) => `${name}=${facts[name]}`));
    return met.size > before;
  });
};

/** The files that a tier runs in a setup. With no tier, all that can run there. */
export const filesFor = (setup, tier) =>
  FILES.filter((file) => (tier ? setupsFor(file, tier).includes(setup) : suits(setup, file)));
