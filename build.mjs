// Writes the one source twice: to dist/react as it is, and to dist/preact with compat/ laid over it.
// The build plugin, which runs in Node.js, goes to dist/plugin.
import { execFile } from "node:child_process";
import { cp, readdir, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { writeModulesByName } from "./build/by-name.mjs";
import { shortenInternalNames } from "./build/short-names.mjs";

// `--no-types` rewrites only the JavaScript, which is all that a bundle or a browser needs.
const withTypes = !process.argv.includes("--no-types");

const typescript = createRequire(import.meta.url).resolve("typescript/package.json");
const tsc = join(dirname(typescript), "bin/tsc");

const writeConfig = (stage, outDir, types) => {
  const config = {
    extends: "../../tsconfig.json",
    include: ["."],
    compilerOptions: {
      types,
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: ".",
      outDir: join("../..", outDir),
    },
  };
  return writeFile(join(stage, "tsconfig.json"), JSON.stringify(config));
};

const checkAndDeclare = (stage) =>
  promisify(execFile)(process.execPath, [tsc, "-p", stage]).catch((error) => {
    console.error(error.stdout || error);
    process.exitCode = 1;
  });

// File by file, which keeps "use client". The neutral platform leaves NODE_ENV to the app's bundler.
const transpile = async (stage, outdir, options) => {
  const files = await readdir(stage, { recursive: true });
  const sources = files.filter((file) => file.endsWith(".ts") && !file.endsWith(".d.ts"));
  await build({
    entryPoints: sources.filter((file) => !file.startsWith("types")).map((f) => join(stage, f)),
    outdir,
    outbase: stage,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    ...options,
  });
};

const buildTree = async (name, layers, { types = [], ...options }) => {
  const stage = join(".build", name);
  const out = join("dist", name);
  for (const dir of withTypes ? [stage, out] : [stage])
    await rm(dir, { recursive: true, force: true });
  for (const layer of layers) await cp(layer, stage, { recursive: true });
  await writeConfig(stage, out, types);
  if (withTypes) await checkAndDeclare(stage);
  await transpile(stage, out, options);
};

// Inline, as React's loader for server components cannot follow a relative path to a map.
const FOR_BROWSERS = { ...shortenInternalNames, sourcemap: "inline" };

await Promise.all([
  buildTree("react", ["src"], FOR_BROWSERS),
  buildTree("preact", ["src", "compat"], FOR_BROWSERS),
  buildTree("plugin", ["plugin"], { types: ["node"] }),
]);
await writeModulesByName("dist/react");
