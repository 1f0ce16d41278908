// What each bundler's own features do with the plugin: externals, aliases, text and workers.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { slimEffect } from "effect-micro-hooks/plugin";
import { build as buildWithVite } from "vite";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { run } from "../install/support/run.js";
import { onlyInAll } from "../support/tiers.mjs";
import { createApp } from "./support/app.js";
import { bundlers } from "./support/bundlers.js";

// Vite would take vitest's own value, and make a development build.
vi.stubEnv("NODE_ENV", "production");

const BARREL = 'import { Option } from "effect"; console.log(Option.some(1).value);';
const MICRO_ONLY = { microOnly: true };

let app;
beforeAll(async () => {
  app = await createApp("effect-3");
  await app.addLibrary();
  await app.write("package.json", '{ "type": "module" }');
});
afterAll(() => app.remove());

const build = async (bundler, source, settings, options, { write, folder } = app) => {
  await write("main.js", source);
  const [entry, out] = ["main.js", "out"].map((name) => join(folder, name));
  const plugins = [slimEffect[bundler](settings)].flat();
  expect((await bundlers[bundler](entry, out, plugins, options)).warnings).toEqual([]);
  return readFile(join(out, "main.js"), "utf8");
};

describe.each(Object.keys(bundlers))("%s", (bundler) => {
  test.each([{}, MICRO_ONLY])("with %j, leaves an external barrel external", async (settings) => {
    const code = await build(bundler, BARREL, settings, { external: ["effect"] });
    expect(code).toMatch(/["'`]effect["'`]/);
    expect(code).not.toContain("effect/Option");
  });

  test("asks nothing new of an external Micro", async () => {
    const source = 'import { useRunEffect } from "effect-micro-hooks"; console.log(useRunEffect);';
    const external = ["effect/Micro", "effect/Context"];
    const code = await build(bundler, source, MICRO_ONLY, { external });
    expect(code).toMatch(/\brunFork\b/);
    expect(code).not.toMatch(/runForkOn|maxOpsRef/);
  });

  test("leaves a file that is imported as text untouched", async () => {
    await app.write("a.sample.js", BARREL);
    await build(bundler, 'import text from "./a.sample.js"; console.log(text);', MICRO_ONLY);
    expect(await run(app.folder, process.execPath, "out/main.js")).toBe(BARREL);
  });

  test.each([
    ["an alias", 'import * as Equal from "equal"'],
    ["a relative path", 'import * as Equal from "./node_modules/effect/dist/esm/Equal.js"'],
    ["an external barrel", 'import { Equal } from "effect"', ["effect"]],
    ["an external module", 'import * as Equal from "effect/Equal"', ["effect/Equal"]],
  ])("microOnly refuses a module that comes by %s", async (_, statement, external) => {
    const alias = { equal: join(app.folder, "node_modules/effect/dist/esm/Equal.js") };
    const source = `${statement}; console.log(Equal.equals);`;
    await expect(build(bundler, source, MICRO_ONLY, { alias, external })).rejects.toThrow(
      /main\.js imports "effect\/Equal", but microOnly/,
    );
  });
});

// Vite's adapter is built on Rollup's, and Rspack has webpack's.
describe.each(["esbuild", "vite", "webpack", ...onlyInAll("rollup", "rspack")])(
  "%s on Effect 4",
  (bundler) => {
    const source = `import { EffectRuntimeProvider } from "effect-micro-hooks/effect";
    console.log(EffectRuntimeProvider);`;
    let other;
    beforeAll(async () => {
      other = await createApp("effect-4");
      await other.addLibrary();
    });
    afterAll(() => other.remove());

    test("leaves the merging of layers out of a provider", async () => {
      const code = await build(bundler, source, {}, {}, other);
      expect(code).toContain("CurrentMemoMap");
      expect(code).not.toMatch(/["'`]unbounded["'`]/);
    });

    test("asks nothing new of an external Effect, which may be of either major", async () => {
      const external = ["Context", "Effect", "Fiber", "Layer", "Scope"].map(
        (name) => `effect/${name}`,
      );
      const code = await build(bundler, source, {}, { external }, other);
      expect(code).toMatch(/\bprovide\b/);
      expect(code).not.toContain("provideContext");
    });
  },
);

test.each([
  ["a table", { effect: "commonjs effect" }],
  ["a pattern", /^effect$/],
  ["a callback", ({ request }, done) => done(null, request === "effect" ? request : undefined)],
  ["a promise", async ({ request }) => (request === "effect" ? request : undefined)],
])("webpack's externals may be %s", async (_, external) => {
  expect(await build("webpack", BARREL, {}, { external })).toContain('require("effect")');
});

describe("esbuild", () => {
  const plugins = [slimEffect.esbuild(MICRO_ONLY)];

  test("leaves a file with a text attribute untouched", async () => {
    await app.write("a.js", BARREL);
    const source = 'import text from "./a.js" with { type: "text" }; console.log(text);';
    expect(await app.execute((await app.bundle("main.js", source, { plugins })).code)).toBe(BARREL);
  });

  test("rewrites the barrel in stdin", async () => {
    const stdin = { contents: Buffer.from(BARREL), resolveDir: "." };
    const { code } = await app.bundle("main.js", "", { entryPoints: [], stdin, plugins });
    expect(code).toBe((await app.bundle("main.js", BARREL, { plugins })).code);
  });
});

describe("a Vite worker", () => {
  const workerOf = async (source, worker) => {
    await app.write("worker.js", source);
    await app.write("main.js", 'new Worker(new URL("./worker.js", import.meta.url))');
    await buildWithVite({
      root: app.folder,
      configFile: false,
      logLevel: "silent",
      plugins: [slimEffect.vite(MICRO_ONLY)],
      build: { rolldownOptions: { input: join(app.folder, "main.js") } },
      worker,
    });
    const assets = join(app.folder, "dist/assets");
    const name = (await readdir(assets)).find((file) => file.startsWith("worker"));
    return readFile(join(assets, name), "utf8");
  };

  test.each([
    ["by itself", {}],
    ["when it is listed for workers too", { plugins: () => [slimEffect.vite(MICRO_ONLY)] }],
  ])("gets the plugin %s", async (_, worker) => {
    const code = await workerOf(BARREL, worker);
    expect(code).not.toContain("effect/Stream");
    expect(await app.execute(code)).toBe("1");
  });

  test("may not import the full runtime under microOnly", async () => {
    const source = 'import * as Effect from "effect/Effect"; console.log(Effect.void);';
    await expect(workerOf(source)).rejects.toThrow(/worker\.js imports "effect\/Effect"/);
  });
});
