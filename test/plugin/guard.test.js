import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { slimEffect, withSlimEffect } from "effect-micro-hooks/plugin";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { createApp } from "./support/app.js";

const microOnly = { plugins: [slimEffect.esbuild({ microOnly: true })] };
const PROGRAM = `import { Micro, Option } from "effect";
  console.log(Option.contains(Option.some(Option.some(1)), Micro.runSync(Micro.succeedSome(1))));`;

describe("microOnly", () => {
  let app;
  beforeAll(async () => {
    app = await createApp("effect-3");
    await app.write("node_modules/@acme/api/index.js", 'export { runFork } from "effect/Effect";');
  });
  afterAll(() => app.remove());

  test.each([
    ['import * as S from "effect/Schema"; S.String', /main\.js imports "effect\/Schema".*Remove/],
    ['\nimport { Micro, Effect } from "effect"; Effect.void', /main\.js:2:.*"effect\/Effect"/],
    ['import("effect/Equal")', /imports "effect\/Equal"/],
    ['require("effect/Data")', /imports "effect\/Data".*Micro\.TaggedError/],
    ['import * as All from "effect"; All.Micro', /imports "effect",.*Import each by its path/],
    ['export * from "@acme/api"', /"effect\/Effect".*Keep @acme\/api out of this bundle/],
    ['export * from "./node_modules/effect/dist/esm/Layer.js"', /imports "effect\/Layer"/],
  ])("refuses %s", async (source, message) => {
    const { message: text } = await app.bundle("main.js", source, microOnly).catch((e) => e);
    expect(text).toMatch(message);
    expect(text).toMatch(/with 1 error.*only Micro, Context, .* or turn microOnly off/s);
  });

  test("refuses Micro's CommonJS build, whose programs the edited one cannot run", async () => {
    await app.write("node_modules/effect/dist/cjs/Micro.js", "exports.succeed = () => {};");
    await expect(app.bundle("main.js", 'require("effect/Micro")', microOnly)).rejects.toThrow(
      /CommonJS build of "effect\/Micro".*import in place of require/,
    );
  });

  test("allows any module for its types alone", async () => {
    const source = `import { Effect, type Layer } from "effect"; import * as S from "effect/Schema";
      ${PROGRAM} export type All = Effect.Effect<Layer.Layer<S.Any>>;`;
    expect(await app.execute((await app.bundle("main.ts", source, microOnly)).code)).toBe("true");
  });

  test("keeps the app's choice of loader", async () => {
    const options = { ...microOnly, loader: { ".js": "jsx" } };
    const { code } = await app.bundle("main.js", `${PROGRAM} export default <hr />`, options);
    expect(code).toContain('createElement("hr"');
  });

  test("works with Windows paths", async () => {
    const [{ transform }, , { resolveId }] = slimEffect.rollup({ microOnly: true });
    const file = join(app.folder, "node_modules/effect/dist/esm/internal/effectable.js");
    const code = await readFile(file, "utf8");
    const run = (id) =>
      transform.handler.call({ warn: expect.unreachable, addWatchFile() {} }, code, id).code;
    expect(run(file.replaceAll("/", "\\"))).toBe(run(file));
    expect(run(file)).not.toContain("[StreamTypeId]");

    const importer = (name) =>
      `C:\\app\\node_modules\\.pnpm\\a@1\\node_modules\\${name}\\dist\\a.js`;
    expect(() => resolveId.handler("effect/Array", importer("api"))).toThrow("Keep api out");
    expect(resolveId.handler("effect/Array", importer("effect"))).toBeUndefined();
  });

  test("says that Effect 4 has no Micro", async () => {
    const other = await createApp("effect-4");
    onTestFinished(other.remove);
    const building = other.bundle("main.js", 'export * from "effect/Option"', microOnly);
    await expect(building).rejects.toThrow("Effect 4 has no Micro. Turn microOnly off.");
  });
});

test.each([
  ["Pipeable", false, "return self;", 'return "patched" && self;'],
  ["Equal", true, "const selfType = typeof self;", 'const selfType = "patched" && typeof self;'],
])("a changed %s is left alone, with one warning", async (module, microOnly, before, after) => {
  // This release also imports one of its own modules by the package's name.
  const app = await createApp("effect-3-oldest");
  onTestFinished(app.remove);
  const file = `node_modules/effect/dist/esm/${module}.js`;
  await app.write(file, (await readFile(join(app.folder, file), "utf8")).replace(before, after));

  const options = { minify: false, plugins: [slimEffect.esbuild({ microOnly })] };
  const { code, warnings } = await app.bundle("main.js", PROGRAM, options);
  expect(warnings).toEqual([expect.stringContaining(`Did not recognise effect/${module} in`)]);
  expect(code).toContain("effect/Stream");
  expect(await app.execute(code)).toBe("true");
});

test.each([{ microonly: true }, { microOnly: "false" }, true])(
  "%j is refused as options",
  (bad) => {
    expect(() => slimEffect.vite(bad)).toThrow("slimEffect takes { microOnly: true }");
    expect(() => withSlimEffect({}, bad)).toThrow(JSON.stringify(bad));
  },
);
