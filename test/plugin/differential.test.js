// The same programs, bundled with and without the plugin, must do the same.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { slimEffect } from "effect-micro-hooks/plugin";
import { beforeAll, describe, expect, test } from "vitest";
import { rewriteImports, slimModule } from "../../dist/plugin/transform.js";
import { effectFolder, root } from "../../size/bundles.mjs";
import { bundleEach } from "./support/bundle.js";
import { hostIn } from "./support/host.js";
import { observe } from "./support/observe.js";
import { exportsIn, generate, MODULES } from "./support/programs.js";

const SEED = Number(process.env.SEED ?? 20_240_611);

const FOLDERS =
  process.env.EFFECT_IN?.split(",") ?? ["effect-3-oldest", "effect-3"].map(effectFolder);

const asForTurbopack = {
  name: "as-for-turbopack",
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, async ({ path }) => {
      const settings = { microOnly: true, inlinesDual: true };
      const code = await readFile(path, "utf8");
      const host = hostIn(root);
      const output =
        slimModule(code, path, settings, host) ??
        (await rewriteImports(code, path, settings, host));
      return output && { contents: output.code };
    });
  },
};

/** The one difference that microOnly documents, made here without the plugin's code. */
const withoutDebuggingText = {
  name: "without-debugging-text",
  setup(bundler) {
    bundler.onLoad({ filter: /esm[\\/](Micro|internal[\\/]context)\.js$/ }, async ({ path }) => {
      const code = await readFile(path, "utf8");
      const contents = code
        .replace(
          /const (Micro|Tag|Context)Proto = \{.*?\n\};/gs,
          "$& delete $1Proto.toString; delete $1Proto.toJSON;",
        )
        .replace("[MicroExitTypeId]: MicroExitTypeId,", "$& toString() { return format(this); },");
      return { contents };
    });
  },
};

const exportsOf = async (folder) => {
  const names = new Set();
  for (const [alias, module] of Object.entries(MODULES)) {
    const file = join(folder, "node_modules/effect/dist/esm", `${module}.js`);
    for (const name of Object.keys(await import(pathToFileURL(file))))
      names.add(`${alias}.${name}`);
  }
  return names;
};

describe.each(FOLDERS)("on the Effect in %s", (folder) => {
  let available;
  let modules;
  let plain;
  let textless;

  const results = async (plugins) => {
    const sources = modules.map(({ source }) => source);
    const bundles = await bundleEach(sources, folder, plugins);
    const traces = await Promise.all(bundles.map(observe));
    return { bytes: bundles.join("").length, traces };
  };

  beforeAll(async () => {
    available = await exportsOf(folder);
    modules = generate(SEED, available);
    plain = await results();
    textless = await results([withoutDebuggingText]);
  });

  test("the programs use every export, and each is valid", () => {
    const used = new Set(modules.flatMap(({ programs }) => exportsIn(programs.join())));
    expect([...available].filter((name) => !used.has(name))).toEqual([]);
    const invalid = modules.flatMap(({ programs }, index) =>
      programs.filter((_, at) =>
        /^\[\]$|TypeError|ReferenceError|Not a valid/.test(plain.traces[index][at]),
      ),
    );
    expect(invalid).toEqual([]);
  });

  test.each([
    ["the default mode", slimEffect.esbuild(), () => plain],
    ["microOnly", slimEffect.esbuild({ microOnly: true }), () => textless],
    ["microOnly as Turbopack gets it", asForTurbopack, () => textless],
  ])("%s changes no result", async (_, plugin, expected) => {
    const slim = await results([plugin]);
    expect(slim.bytes).toBeLessThan(plain.bytes * 0.9);
    modules.forEach(({ programs }, index) => {
      programs.forEach((program, at) => {
        expect(slim.traces[index][at], program).toBe(expected().traces[index][at]);
      });
    });
  });
});
