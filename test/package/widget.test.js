import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { bundle } from "../../size/bundles.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));

const node = (...args) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root });
  return { status, output: `${stdout}${stderr}` };
};

describe.each([
  ["effect-micro-hooks/embed", ["react", "react-dom", "react-dom/client"]],
  ["effect-micro-hooks/compat/embed", ["preact", "preact/hooks"]],
])("%s", (entry, peers) => {
  const bundled = () => bundle({ source: `export * from "${entry}"`, external: peers });

  test("is harmless on a server, and so is defineWidget", () => {
    const script = `
      const before = Reflect.ownKeys(globalThis);
      const embed = await import("${entry}");
      embed.defineWidget("acme-reviews", () => null, { props: { limit: Number }, styles: "" });
      const added = Reflect.ownKeys(globalThis).filter((key) => !before.includes(key));
      console.log(Object.keys(embed).join(), added.length);`;
    expect(node("--input-type=module", "-e", script)).toEqual({
      status: 0,
      output: "defineWidget,mountWidget,useWidget 0\n",
    });
  });

  test("needs only its UI library, and has no eval, HTML string or long message", async () => {
    const { metafile, outputFiles } = await bundled();
    expect(Object.keys(metafile.inputs).filter((file) => file.includes("node_modules"))).toEqual(
      [],
    );
    expect(outputFiles[0].text).not.toMatch(
      /\beval\b|Function\(|HTML\s*[=(]|effect-micro-hooks:|Write /,
    );
  });
});

describe.each([".", "test/versions/typescript-5"])("with the TypeScript of %s", (folder) => {
  const manifest = createRequire(join(root, folder, "package.json")).resolve(
    "typescript/package.json",
  );

  test.each(["tsconfig.json", "tsconfig.preact.json"])("the type tests pass under %s", (config) => {
    const tsc = join(dirname(manifest), "bin/tsc");
    expect(node(tsc, "-p", join("test/types-embed", config))).toEqual({ status: 0, output: "" });
  });
});
