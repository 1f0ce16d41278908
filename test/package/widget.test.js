import { spawnSync } from "node:child_process";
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
      embed.defineWidget("acme-reviews", () => null, { styles: embed.shadowStyles(""), formAssociated: true });
      const added = Reflect.ownKeys(globalThis).filter((key) => !before.includes(key));
      console.log(Object.keys(embed).join(), added.length);`;
    expect(node("--input-type=module", "-e", script)).toEqual({
      status: 0,
      output: "defineWidget,mountWidget,shadowStyles,useFormField,useWidget 0\n",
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

  test("defineWidget alone brings no code for fields, fonts or mountWidget", async () => {
    const features =
      /setFormValue|requestSubmit|toggleAttribute|registerProperty|FontFace|adoptedCallback/g;
    const alone = await bundle({
      source: `export { defineWidget } from "${entry}"`,
      external: peers,
    });
    expect(alone.outputFiles[0].text.match(features)).toBeNull();
    expect(new Set((await bundled()).outputFiles[0].text.match(features)).size).toBe(6);
  });
});
