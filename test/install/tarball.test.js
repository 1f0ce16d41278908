import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, inject, test } from "vitest";
import { copyApp, USES } from "./support/apps.js";
import { partsOf } from "./support/contents.js";
import { root, run } from "./support/run.js";
import { expectSmokeToPass } from "./support/smoke.js";

describe.each(USES)("$entry in $name", (use) => {
  const app = join(inject("home"), use.name);
  const copySmoke = (name) => copyApp("smoke", join(app, `${name}-${use.kind}`), use);

  test("runs under Node, with the embed entry", async () => {
    await expectSmokeToPass(await copySmoke("node"));
  });

  test("npm installs one copy of the app's UI library, and none of the other", async () => {
    const tree = JSON.parse(await run(app, "npm", "query", "#react, #react-dom, #preact"));
    expect(tree.map(({ name }) => name).sort()).toEqual(
      use.ui === "react" ? ["react", "react-dom"] : ["preact"],
    );
  });

  if (use.ui !== "preact") return;

  test("runs under vitest, with no preact/compat", async () => {
    const vitest = join(root, "node_modules/vitest/vitest.mjs");
    const output = await run(await copySmoke("vitest"), process.execPath, vitest, "run");
    expect(output).toMatch(/Tests +1 passed/);
  });

  test("runs from a bundle that has one Preact and no preact/compat", async () => {
    const dir = await copySmoke("bundle");
    const { metafile } = await build({
      absWorkingDir: dir,
      entryPoints: ["main.js"],
      outfile: "bundle.js",
      bundle: true,
      format: "esm",
      external: ["happy-dom"],
      metafile: true,
    });
    const imported = Object.keys(metafile.inputs);
    expect(imported.filter((path) => path.includes("/preact/dist/"))).toHaveLength(1);
    expect(partsOf(imported)).not.toContain("preact/compat");
    await expectSmokeToPass(dir, "bundle.js");
  });
});
