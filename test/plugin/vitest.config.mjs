// The plugin's own tests, and the behaviour suite on an Effect that the plugin has transformed.
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { isRefused } from "../../dist/plugin/guard.js";
import { slimEffect } from "../../dist/plugin/index.js";
import { root } from "../install/support/run.js";
import { MATRIX, project } from "../support/matrix.mjs";
import { filesFor, isAboutStore } from "../support/plan.mjs";
import { RUNS_ALL } from "../support/tiers.mjs";
import { maxWorkers } from "../support/workers.mjs";

const SPARE_EFFECT = join(root, "test/versions/effect-3-oldest/node_modules/effect/dist/esm");

/** Some tests pass a full Effect to a Micro hook. They get it from another, untouched install. */
const fullEffectElsewhere = {
  name: "full-effect-elsewhere",
  enforce: "pre",
  resolveId: {
    order: "pre",
    handler: (id) => (isRefused(id) ? `${SPARE_EFFECT}${id.slice("effect".length)}.js` : undefined),
  },
};

/** Files about programs and their runtimes. The store above them knows nothing of Effect's code. */
const isAboutPrograms = (file) =>
  /\.effect(-\d)?\.test|behaviour\/(calls|errors|http|provider|streams)\./.test(file);

/** microOnly also edits the library's own runtime, so it gets every hook, and each kind of entry. */
const meetsRuntime = (file) =>
  isAboutStore(file)
    ? /\.micro\.|\/(requests\/|stream-atom|writes)/.test(file)
    : !/\.heavy\./.test(file);

/** `only` picks some of the setup's files. */
const transformed = (name, microOnly, only) => {
  const setup = MATRIX.find((one) => one.name === name);
  const files = filesFor(setup).filter((file) => RUNS_ALL || only(file));
  const { plugins, test, ...base } = project(setup, { files });
  // vitest is a development server, which the plugin would leave alone.
  // It has no finished graph either, for the guard to check.
  const slim = slimEffect
    .vite({ microOnly })
    .map(({ apply, applyToEnvironment, buildEnd, ...plugin }) => plugin);
  return {
    ...base,
    plugins: [...(microOnly ? [fullEffectElsewhere] : []), ...plugins, ...slim],
    test: {
      ...test,
      name: `${test.name}_${microOnly ? "micro-only" : "slim"}`,
      include: [...files, "test/plugin/support/is-transformed.js"],
      provide: { ...test.provide, microOnly },
      server: {
        deps: { inline: [...test.server.deps.inline, /(?<!-oldest)\/node_modules\/effect\//] },
      },
    },
  };
};

export default defineConfig({
  root,
  test: {
    maxWorkers,
    projects: [
      {
        test: {
          name: "plugin",
          include: ["test/plugin/*.test.js"],
          testTimeout: 600_000,
          hookTimeout: 240_000,
        },
      },
      transformed("react-19_micro-effect-3", true, meetsRuntime),
      transformed("preact-11_effect-3", false, isAboutPrograms),
      transformed("react-19_effect-4", false, isAboutPrograms),
    ],
  },
});
