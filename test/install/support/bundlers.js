// Each makes a production bundle of one file, with the bundler's defaults. It gives the `modules`
// that left code in the bundle and every warning, and it rejects with the bundler's errors.
import { dirname } from "node:path";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import { modulesOf } from "./contents.js";

const withEsbuild = async (entry) => {
  const { metafile, warnings } = await esbuild.build({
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
  return { modules: Object.values(metafile.outputs).flatMap(modulesOf), warnings };
};

const withVite = async (entry, plugins = []) => {
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const { output } = await vite.build({
    root: dirname(entry),
    configFile: false,
    plugins,
    logLevel: "warn",
    customLogger: { ...vite.createLogger("silent"), warn, warnOnce: warn },
    build: { write: false, rolldownOptions: { input: entry } },
  });
  const modules = output.flatMap((chunk) => Object.entries(chunk.modules ?? {}));
  return { modules: modules.filter(([, part]) => part.renderedLength).map(([id]) => id), warnings };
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
  return { modules: modules.flatMap((module) => module.resource ?? []), warnings };
};

export const BUNDLERS = { esbuild: withEsbuild, Vite: withVite, webpack: withWebpack };
