// The same programs on Effect 4, bundled with and without the plugin, must do the same.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { slimEffect } from "effect-micro-hooks/plugin";
import { beforeAll, describe, expect, test } from "vitest";
import { EFFECT_4, EFFECT_4_IN_BROWSERS } from "../../dist/plugin/cuts/effect-4.js";
import { isKnown } from "../../dist/plugin/cuts/recognise.js";
import { locate } from "../../dist/plugin/install.js";
import { rewriteImports, slimModule } from "../../dist/plugin/transform.js";
import { effectFolder } from "../../size/bundles.mjs";
import { onlyInAll } from "../support/tiers.mjs";
import { bundleEach } from "./support/bundle.js";
import { hostIn } from "./support/host.js";
import { observe } from "./support/observe.js";
import { generate, ON_EFFECT_4 } from "./support/programs.js";

const SEED = Number(process.env.SEED ?? 20_240_611);

const FOLDERS =
  process.env.EFFECT_4_IN?.split(",") ??
  ["effect-4", ...onlyInAll("effect-4-oldest")].map(effectFolder);

/** The edits for a bundle that is not a browser's, in a bundle that is otherwise the same. */
const asForServers = (folder) => ({
  name: "as-for-servers",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, async ({ path }) => {
      const given = [await readFile(path, "utf8"), path, { microOnly: false }, hostIn(folder)];
      const output = slimModule(...given) ?? (await rewriteImports(...given));
      return output && { contents: output.code };
    });
  },
});

/** The plugin adds these exports to Function, for the other modules to call. */
const ADDED = /^dual(2|3|If)$/;

/** One program that loads every public module, and gives the name, kind and arity of each export. */
const surveyOf = async (folder) => {
  const files = await readdir(join(folder, "node_modules/effect/dist"));
  const names = files.flatMap((file) => /^([A-Z]\w*)\.js$/.exec(file)?.[1] ?? []);
  const programs = names.map(
    (name) =>
      `Object.entries(_${name}).filter(([key]) => !${ADDED}.test(key)).map(([key, it]) => [key, typeof it, it?.length]).join(" ")`,
  );
  const source = `${names.map((name) => `import * as _${name} from "effect/${name}";`).join("")}
    export const programs = [${programs.map((program) => `() => ${program}`)}];`;
  return { programs, source };
};

describe.each(FOLDERS)("on the Effect in %s", (folder) => {
  let modules;
  let plain;

  const results = async (plugins) => {
    const sources = modules.map(({ source }) => source);
    const bundles = await bundleEach(sources, folder, plugins);
    const traces = [];
    // In turn, as Effect lowers and restores the shared `Error.stackTraceLimit`.
    for (const bundle of bundles) traces.push(await observe(bundle, ON_EFFECT_4));
    return { bytes: bundles.join("").length, traces };
  };

  beforeAll(async () => {
    modules = [...generate(SEED, { has: () => true }, ON_EFFECT_4), await surveyOf(folder)];
    plain = await results();
  });

  test("each edit knows this release's code, and so is made", () => {
    const { install } = locate(join(folder, "node_modules/effect/dist/Effect.js"));
    const unknown = [EFFECT_4, EFFECT_4_IN_BROWSERS]
      .flatMap((cuts) => Object.entries(cuts))
      .flatMap(([module, edits]) => Object.keys(edits).map((name) => [module, name]))
      .filter((target) => !isKnown(install, ...target));
    expect(unknown).toEqual([]);
  });

  test("each program is valid", () => {
    const invalid = modules.slice(0, -1).flatMap(({ programs }, index) =>
      programs
        .map((program, at) => [program, plain.traces[index][at]])
        .filter(([, trace]) => /^\[\]$|TypeError:|ReferenceError|Not a valid/.test(trace))
        .map(([program, trace]) => [program, /\w+Error[^"]*/.exec(trace)?.[0]]),
    );
    expect(invalid).toEqual([]);
  });

  test.each([
    ["a browser", slimEffect.esbuild()],
    ["a server", asForServers(folder)],
  ])("the edits for %s change no result", async (_, plugin) => {
    const slim = await results([plugin]);
    expect(slim.bytes).toBeLessThan(plain.bytes * 0.98);
    modules.forEach(({ programs }, index) => {
      programs.forEach((program, at) => {
        expect(slim.traces[index][at], program).toBe(plain.traces[index][at]);
      });
    });
  });
});
