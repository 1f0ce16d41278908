// Each message that docs/full-effect.md quotes for a wrong entry or version is reproduced here.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { install } from "./support/apps.js";
import { BUNDLERS } from "./support/bundlers.js";
import { compile } from "./support/compile.js";
import { attempt, root } from "./support/run.js";

const markdown = await readFile(join(root, "docs/full-effect.md"), "utf8");
const manual = markdown.replaceAll("\\|", "|");

/** The manual has `quote`, and so has `output`, with any text in place of each "…". */
const expectQuoted = (output, quote) => {
  expect(manual).toContain(quote);
  for (const part of quote.split("…")) expect(output).toContain(part);
};

const writeSource = async (app, folder, name, source) => {
  const dir = join(inject("home"), app, folder);
  await mkdir(dir, { recursive: true });
  await writeFile(join(dir, name), source);
  return dir;
};

const IMPORT = 'import { useEffectResult } from "effect-micro-hooks";';
const MAIN = `${IMPORT} console.log(useEffectResult);`;

const runImport = async (app) => {
  const dir = await writeSource(app, "wrong-node", "main.js", MAIN);
  return (await attempt(dir, process.execPath, "main.js")).output;
};

const compileSource = async (app, folder, source) => {
  const dir = await writeSource(app, folder, "main.ts", source);
  return compile(dir, { typescript: 7, skipLibCheck: true });
};

describe("the Micro entry on Effect 4", () => {
  test("under Node", async () => {
    expectQuoted(
      await runImport("react-effect-4"),
      "Cannot find module '…/node_modules/effect/dist/Micro.js'",
    );
  });

  test.each([
    ["esbuild", 'Could not resolve "effect/Micro"'],
    ["Vite", 'Rolldown failed to resolve import "effect/Micro"'],
    [
      "webpack",
      "Package path ./Micro is exported from package …, but no valid target file was found",
    ],
  ])("under %s", async (bundler, quote) => {
    const dir = await writeSource("react-effect-4", `wrong-${bundler}`, "main.js", MAIN);
    expectQuoted(await BUNDLERS[bundler](join(dir, "main.js")).then(() => "", String), quote);
  });

  test("under TypeScript", async () => {
    expectQuoted(
      await compileSource("react-effect-4", "wrong-types", 'export * from "effect/Micro";'),
      "Cannot find module 'effect/Micro' or its corresponding type declarations.",
    );
  });
});

test("a full Effect in a Micro entry's hook compiles only once the adapter is registered", async () => {
  const source = `${IMPORT} import * as Effect from "effect/Effect";
    useEffectResult(Effect.succeed(1), []);`;
  expectQuoted(
    await compileSource("react-effect-3", "no-adapter", source),
    "Property '[TypeId]' is missing in type 'Effect<…>' but required in type 'MicroBrand'.",
  );
  const register = 'declare module "effect-micro-hooks" { interface Register { adapter: true } }';
  expect(await compileSource("react-effect-3", "adapter", source + register)).toBe("");
});

test("a layer on the Micro entry's provider", async () => {
  const source = `import { EffectRuntimeProvider } from "effect-micro-hooks";
    import * as Layer from "effect/Layer";
    export const app = <EffectRuntimeProvider layer={Layer.empty} />;`;
  const dir = await writeSource("react-effect-3", "wrong-provider", "main.tsx", source);
  expectQuoted(
    await compile(dir, { typescript: 7, skipLibCheck: true }),
    "Property 'layer' does not exist on type",
  );
});

test("a React entry in a Preact app", async () => {
  expectQuoted(await runImport("preact-effect-3"), "Cannot find package 'react' imported from");
});

test("an Effect that is too old", async () => {
  const dir = join(inject("home"), "too-old");
  expectQuoted(
    await install(dir, "--dry-run", inject("tarball"), "effect@3.10.0").then(() => "", String),
    'peer effect@"^3.11.2 || ^4.0.0" from effect-micro-hooks',
  );
});
