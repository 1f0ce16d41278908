import { cp, readFile } from "node:fs/promises";
import { createRequire, SourceMap } from "node:module";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test, vi } from "vitest";
import { bundlers } from "../plugin/support/bundlers.js";
import { install, pinned } from "./support/apps.js";
import { root, run } from "./support/run.js";

// Vite would take vitest's own value, and make a development build.
vi.stubEnv("NODE_ENV", "production");

const APPS = {
  npm: join(inject("home"), "react-effect-3/plugin"),
  pnpm: join(inject("home"), "plugin-pnpm"),
};
const importIn = (folder, path) => import(createRequire(join(folder, "app.js")).resolve(path));

beforeAll(async () => {
  const tools = join(inject("home"), "plugin-tools");
  await install(tools, "pnpm@10.34.10");

  for (const app of Object.values(APPS)) {
    await cp(join(root, "test/install/plugin-apps/smoke"), app, { recursive: true });
  }
  await cp(join(APPS.npm, "../package.json"), join(APPS.npm, "package.json"));
  await run(APPS.pnpm, "npm", "init", "--yes", "--init-type=module");
  const pnpm = [process.execPath, join(tools, "node_modules/pnpm/bin/pnpm.cjs")];
  const store = `--store-dir=${join(tools, "store")}`;
  await run(APPS.pnpm, ...pnpm, "add", store, inject("tarball"), ...pinned("effect", "react"));
});

/** The original line that the source map gives for where `text` is in the bundle. */
const originOf = (text, code, map) => {
  const above = code.slice(0, code.indexOf(text)).split("\n");
  const entry = new SourceMap(map).findEntry(above.length - 1, above.at(-1).length);
  const source = map.sourcesContent[map.sources.indexOf(entry.originalSource)];
  return { file: entry.originalSource, line: source.split("\n")[entry.originalLine] };
};

describe.each(["vite", "esbuild", "rollup", "webpack", "rspack"])("%s", (bundler) => {
  const build = async (layout, entry, options) => {
    const { slimEffect } = await importIn(APPS[layout], "effect-micro-hooks/plugin");
    const out = join(APPS[layout], `out-${bundler}`);
    const plugins = options ? [slimEffect[bundler](options)] : [];
    const { warnings } = await bundlers[bundler](join(APPS[layout], entry), out, plugins);
    expect(warnings).toEqual([]);
    const [code, map] = await Promise.all(
      ["main.js", "main.js.map"].map((name) => readFile(join(out, name), "utf8")),
    );
    return { out, code, map: JSON.parse(map) };
  };

  test.each([
    ["npm", false],
    ["pnpm", true],
  ])("in %s's layout, with microOnly %s, makes a bundle that runs", async (layout, microOnly) => {
    const { out, code, map } = await build(layout, "main.js", { microOnly });
    expect(await run(out, process.execPath, "main.js")).toBe("Hello");

    // The first is in the part of `dual` that no bundler can drop alone.
    expect(code).not.toContain("Invalid arity");
    expect(code.includes("effect/Stream")).toBe(!microOnly);
    expect(map.sources.join()).not.toMatch(/dist\/plugin|acorn|magic-string/);

    expect(originOf("Hello", code, map)).toEqual({
      file: expect.stringMatching(/main\.js$/),
      line: expect.stringContaining('Option.some("Hello")'),
    });
    expect(originOf("effect/Micro/MicroFiber", code, map)).toEqual({
      file: expect.stringMatching(/Micro\.js$/),
      line: expect.stringMatching(/^export const MicroFiberTypeId = /),
    });
  });

  test.each([
    ["npm", "barrel-effect.js", /barrel-effect\.js imports "effect\/Effect".*Remove the import/],
    ["pnpm", "wrong-entry.js", /imports "effect\/\w+".*without "\/effect"/],
  ])("in %s's layout, microOnly refuses %s", async (layout, entry, message) => {
    const error = await build(layout, entry, { microOnly: true }).catch((reason) => reason);
    expect(error.message).toMatch(message);
  });
});
