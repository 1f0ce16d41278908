// Each makes a production bundle of one file, with the bundler's defaults. It gives the `code`,
// the `modules` that went to the minifier and the `warnings`, or rejects with the bundler's errors.
import { readFile } from "node:fs/promises";
import { dirname } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import { modulesOf } from "./contents.js";

const withEsbuild = async (entry) => {
  const { metafile, outputFiles, warnings } = await esbuild.build({
    entryPoints: [entry],
    absWorkingDir: dirname(entry),
    bundle: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
    logLevel: "silent",
    // Inside node_modules, esbuild would keep quiet about a name that Effect does not export.
    logOverride: { "import-is-undefined": "warning" },
  });
  const modules = Object.values(metafile.outputs).flatMap(modulesOf);
  return { code: outputFiles[0].text, modules, warnings };
};

const withVite = async (entry, plugins = []) => {
  const warnings = [];
  // Rolldown also warns of a build that took over three seconds, which depends on the machine.
  const warn = (message) => message.includes("PLUGIN_TIMINGS") || warnings.push(message);
  const { output } = await vite.build({
    root: dirname(entry),
    configFile: false,
    plugins,
    logLevel: "warn",
    customLogger: { ...vite.createLogger("silent"), warn, warnOnce: warn },
    build: { write: false, rolldownOptions: { input: entry } },
  });
  const [{ code, modules }] = output;
  return {
    code,
    modules: Object.keys(modules).filter((id) => modules[id].renderedLength),
    warnings,
  };
};

const withWebpack = async (entry) => {
  const stats = await promisify(webpack)({
    mode: "production",
    context: dirname(entry),
    entry,
    output: { path: `${entry}.webpack` },
  });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  if (errors.length) throw new Error(errors.map((error) => error.message).join("\n"));
  const { chunks, chunkGraph } = stats.compilation;
  const modules = [...chunks]
    .flatMap((chunk) => chunkGraph.getChunkModules(chunk))
    .flatMap((module) => module.modules ?? module);
  const code = await readFile(`${entry}.webpack/main.js`, "utf8");
  return { code, modules: modules.flatMap((module) => module.resource ?? []), warnings };
};

export const BUNDLERS = { esbuild: withEsbuild, Vite: withVite, webpack: withWebpack };
