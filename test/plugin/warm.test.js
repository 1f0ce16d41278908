// A build that reuses an earlier one's work must give what a first build gives.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { slimEffect } from "effect-micro-hooks/plugin";
import { context } from "esbuild";
import { build as buildWithVite } from "vite";
import { afterEach, beforeEach, expect, onTestFinished, test } from "vitest";
import { run } from "../install/support/run.js";
import { onlyInAll } from "../support/tiers.mjs";
import { createApp } from "./support/app.js";
import { bundlers } from "./support/bundlers.js";

const MICRO_ONLY = { microOnly: true };
const PROGRAM = `import { Micro, Option } from "effect";
  import { createStore, effectAtom } from "effect-micro-hooks";
  createStore().prefetch(effectAtom(() => Micro.fromOption(Option.some("Hello"))))
    .then(({ value }) => console.log(value));`;
const ONE_WARNING = [expect.stringContaining("Did not recognise effect/Function in")];

let app;
beforeEach(async () => {
  app = await createApp("effect-3");
  await app.addLibrary();
  await app.write("main.js", PROGRAM);
  await app.write("package.json", '{ "type": "module" }');
});
afterEach(() => app.remove());

/** Every other module's cuts count on this one's. */
const patchEffect = () =>
  app.edit("node_modules/effect/dist/esm/Function.js", (code) =>
    code.replace("Invalid arity", "Patched arity"),
  );

/** Checks that the bundle in `out` works, and gives it. */
const resultOf = async (warnings) => {
  expect(await run(app.folder, process.execPath, "out/main.js")).toBe("Hello");
  return { warnings, code: await readFile(join(app.folder, "out/main.js"), "utf8") };
};

const buildHere = (bundler, settings, options) => {
  const [entry, out] = ["main.js", "out"].map((name) => join(app.folder, name));
  return bundlers[bundler](entry, out, [slimEffect[bundler](settings)].flat(), options);
};

test.each([["webpack", { type: "filesystem" }], ...onlyInAll(["rspack", { type: "persistent" }])])(
  "%s's cache on disk follows the option, the plugin and Effect",
  async (bundler, cache) => {
    const script = fileURLToPath(new URL("support/build-once.mjs", import.meta.url));
    const build = async (...settings) => {
      const given = [bundler, ...settings].map((value) => JSON.stringify(value));
      return resultOf(JSON.parse(await run(app.folder, process.execPath, script, ...given)));
    };
    const warmAsCold = async (options) => {
      const warm = await build(options, cache);
      expect(warm).toEqual(await build(options, false));
      return warm;
    };

    expect((await build(MICRO_ONLY, cache)).code).not.toContain("effect/Stream");
    expect((await warmAsCold({})).code).toContain("effect/Stream");

    await app.edit("node_modules/effect-micro-hooks/dist/plugin/cuts/any-app.js", (code) =>
      code.replace("compute()", 'compute("isNewPlugin")'),
    );
    expect((await warmAsCold({})).code).toContain("isNewPlugin");

    await patchEffect();
    const patched = await warmAsCold({});
    expect(patched).toEqual({ warnings: ONE_WARNING, code: expect.stringContaining("Patched") });
    expect(await build({}, cache)).toEqual(patched);
  },
);

test("Rollup's cache follows the option and Effect", async () => {
  const build = async (settings, cache) => {
    const built = await buildHere("rollup", settings, { cache });
    return [await resultOf(built.warnings), built.cache];
  };
  const [, first] = await build(MICRO_ONLY);
  const [warm, second] = await build({}, first);
  expect(warm).toEqual((await build({}))[0]);

  await patchEffect();
  const [patched] = await build({}, second);
  expect(patched).toEqual((await build({}))[0]);
  expect(patched.warnings).toEqual(ONE_WARNING);
});

test("esbuild's rebuild follows Effect", async () => {
  const builder = await context({
    absWorkingDir: app.folder,
    entryPoints: ["main.js"],
    outdir: "out",
    bundle: true,
    logLevel: "silent",
    plugins: [slimEffect.esbuild(MICRO_ONLY)],
  });
  onTestFinished(() => builder.dispose());
  const rebuild = async () => resultOf((await builder.rebuild()).warnings.map(({ text }) => text));
  const first = await rebuild();

  await patchEffect();
  const patched = await rebuild();
  expect(patched).toEqual({ warnings: ONE_WARNING, code: expect.stringContaining("Patched") });

  await app.edit("node_modules/effect/dist/esm/Function.js", (code) =>
    code.replace("Patched arity", "Invalid arity"),
  );
  expect(await rebuild()).toEqual(first);
});

test("Vite's watcher follows Effect", async () => {
  const warnings = [];
  const watcher = await buildWithVite({
    root: app.folder,
    configFile: false,
    logLevel: "silent",
    plugins: [slimEffect.vite(MICRO_ONLY)],
    build: {
      outDir: "out",
      watch: {},
      rolldownOptions: {
        input: join(app.folder, "main.js"),
        output: { entryFileNames: "main.js" },
        onwarn: ({ message }) => warnings.push(message),
      },
    },
  });
  onTestFinished(() => watcher.close());
  let ended;
  watcher.on("event", ({ code }) => code === "END" && ended());
  const nextBuild = () => new Promise((resolve) => (ended = resolve));
  await nextBuild();

  await Promise.all([nextBuild(), patchEffect()]);
  expect(await resultOf(warnings)).toEqual({
    warnings: ONE_WARNING,
    code: expect.stringContaining("Patched"),
  });
});
