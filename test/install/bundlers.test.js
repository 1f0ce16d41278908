import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test, vi } from "vitest";
import { RUNS_ALL } from "../support/tiers.mjs";
import { install, pinned, USES } from "./support/apps.js";
import { BUNDLERS } from "./support/bundlers.js";
import { partsOf, RUNTIME_PARTS } from "./support/contents.js";

// Vite would take vitest's own value, and make a development build.
vi.stubEnv("NODE_ENV", "production");

// Their type ids on Effect 4. webpack keeps "~effect/Layer/MemoMap" in any bundle of Effect.
const LAYER_OR_STREAM = /~effect\/(Layer|Stream)["`]/;

/** The plugin that a Vite app of each UI library has. */
let vitePlugins;

beforeAll(async () => {
  const dir = join(inject("home"), "vite-plugins");
  const plugins = ["@vitejs/plugin-react@6.4.0", "@preact/preset-vite@2.10.6"];
  // No app has both plugins, and their peers disagree about Babel.
  await install(dir, "--legacy-peer-deps", ...plugins, ...pinned("vite", "@babel/core"));
  await writeFile(
    join(dir, "plugins.js"),
    `export { default as react } from "@vitejs/plugin-react";
     export { default as preact } from "@preact/preset-vite";`,
  );
  vitePlugins = await import(join(dir, "plugins.js"));
});

const writeImport = async ({ name, kind, entry }, imported) => {
  const file = join(inject("home"), name, `${kind}-${imported}.js`);
  await writeFile(file, `import { ${imported} } from "${entry}"; console.log(${imported});`);
  return file;
};

describe.each(Object.entries(BUNDLERS))("%s, with no warning", (bundler, bundle) => {
  const bundleImport = async (use, imported) => {
    const plugins = bundler === "Vite" ? [vitePlugins[use.ui]()] : undefined;
    const { code, modules, warnings } = await bundle(await writeImport(use, imported), plugins);
    expect(warnings).toEqual([]);
    return { code, parts: partsOf(modules) };
  };

  // Each bundler meets each runtime and both UI libraries. esbuild is quick enough to meet all.
  const half = bundler === "Vite" ? 0 : 1;
  const uses = USES.filter((_, index) => RUNS_ALL || bundler === "esbuild" || index % 2 === half);

  test.each(uses)("one hook of $entry in $name brings only its runtime", async (use) => {
    const { code, parts } = await bundleImport(use, "useEffectResult");
    const needed = ["useEffectResult", ...RUNTIME_PARTS[use.kind]];
    // Effect 3's own runtime imports Micro, so that an Effect can yield one.
    if (use.major === 3) needed.push("Micro runtime");
    else expect(code.match(LAYER_OR_STREAM)).toBeNull();
    expect(parts).toEqual(new Set(needed));
  });

  test("an effect atom brings Micro, and no hook of another kind", async () => {
    const { parts } = await bundleImport(USES[0], "effectAtom");
    expect(parts).toEqual(new Set(["atoms", ...RUNTIME_PARTS.micro]));
  });

  test("the provider on Effect 4 brings no hook", async () => {
    const use = USES.find(({ major }) => major === 4);
    const { code, parts } = await bundleImport(use, "EffectRuntimeProvider");
    expect(parts).toEqual(new Set(["EffectRuntimeProvider", ...RUNTIME_PARTS.effect]));
    expect(code.match(LAYER_OR_STREAM)?.[1]).toBe("Layer");
  });
});

test('Vite with no plugin warns of "use client", and of nothing else', async () => {
  const { warnings } = await BUNDLERS.Vite(await writeImport(USES[0], "useEffectResult"));
  const kinds = warnings.map((text) => /MODULE_LEVEL_DIRECTIVE(?=.*"use client")/.exec(text)?.[0]);
  expect(new Set(kinds)).toEqual(new Set(["MODULE_LEVEL_DIRECTIVE"]));
});
