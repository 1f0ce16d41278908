// The plugin's own tests, and the behaviour suite on an Effect that the plugin has transformed.
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { isRefused } from "../../dist/plugin/guard.js";
import { slimEffect } from "../../dist/plugin/index.js";
import { root } from "../install/support/run.js";
import { project } from "../support/matrix.mjs";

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

/** `only` picks some of the setup's patterns of files. */
const transformed = (setup, microOnly, only = /./) => {
  const { plugins, test, ...base } = project(setup);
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
      include: [
        ...test.include.filter((files) => only.test(files)),
        "test/plugin/support/is-transformed.js",
      ],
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
    maxWorkers: "100%",
    projects: [
      {
        test: {
          name: "plugin",
          include: ["test/plugin/*.test.js"],
          testTimeout: 600_000,
          hookTimeout: 240_000,
        },
      },
      transformed({ ui: "react-19", programs: "micro", effect: "effect-3" }, true),
      transformed({ ui: "preact-11", programs: "effect", effect: "effect-3" }, false),
      transformed({ ui: "react-19", programs: "effect", effect: "effect-4" }, false, /effect/),
    ],
  },
});
