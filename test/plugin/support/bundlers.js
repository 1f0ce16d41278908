// Each writes a production bundle of `entry` to `out`/main.js with a source map, and gives
// `{ warnings }`, or rejects with its errors. The keys are those of `slimEffect`.
// `options` may have `external` paths, an `alias` table and the bundler's `cache`.
// Each bundler takes a file named *.sample.js as text.
import { dirname, join } from "node:path";
import { promisify, stripVTControlCharacters } from "node:util";

const SAMPLE = /\.sample\.js$/;

// Rolldown also warns of a build that took over three seconds, which depends on the machine.
const collect = (warnings) => (warning) =>
  warning.code === "PLUGIN_TIMINGS" || warnings.push(warning.message);

/** Rspack wraps its lines, behind a bar. */
const plainly = ({ message }) => stripVTControlCharacters(message).replace(/\s+│?\s*/g, " ");

const webpackLike =
  (load) =>
  async (entry, out, plugins, { external = [], alias = {}, cache } = {}) => {
    const compiler = (await load())({
      mode: "production",
      context: dirname(entry),
      entry,
      devtool: "source-map",
      output: { path: out },
      module: { rules: [{ test: SAMPLE, type: "asset/source" }] },
      externals: external,
      externalsType: "commonjs",
      resolve: { alias },
      performance: false,
      cache,
      plugins,
    });
    const stats = await promisify(compiler.run).call(compiler);
    await promisify(compiler.close).call(compiler);
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    if (errors.length) throw new Error(errors.map(plainly).join("\n"));
    return { warnings: warnings.map(plainly) };
  };

const samplesAsText = {
  name: "samples",
  transform: (code, id) =>
    SAMPLE.test(id)
      ? { code: `export default ${JSON.stringify(code)}`, map: { mappings: "" } }
      : null,
};

export const bundlers = {
  async esbuild(entry, out, plugins, { external, alias } = {}) {
    const { build } = await import("esbuild");
    const { warnings } = await build({
      absWorkingDir: dirname(entry),
      entryPoints: [entry],
      outfile: join(out, "main.js"),
      bundle: true,
      sourcemap: true,
      logLevel: "silent",
      loader: { ".sample.js": "text" },
      minify: true,
      external,
      alias,
      plugins,
    });
    return { warnings: warnings.map(({ text }) => text) };
  },
  async vite(entry, out, plugins, { external, alias } = {}) {
    const { build } = await import("vite");
    const warnings = [];
    const output = { entryFileNames: "main.js" };
    const rolldownOptions = { input: entry, external, output, onwarn: collect(warnings) };
    await build({
      root: dirname(entry),
      configFile: false,
      logLevel: "silent",
      resolve: { alias },
      plugins: [...plugins, samplesAsText],
      build: { outDir: out, sourcemap: true, rolldownOptions },
    });
    return { warnings };
  },
  async rollup(entry, out, plugins, { external = [], alias = {}, cache } = {}) {
    const { rollup } = await import("rollup");
    const { nodeResolve } = await import("@rollup/plugin-node-resolve");
    const aliases = {
      name: "aliases",
      resolveId: (path) => (Object.hasOwn(alias, path) ? alias[path] : null),
    };
    const warnings = [];
    const build = await rollup({
      input: entry,
      // Rollup alone cannot read React's CommonJS.
      external: ["react", ...external],
      plugins: [aliases, nodeResolve(), ...plugins, samplesAsText],
      onwarn: collect(warnings),
      cache,
    });
    await build.write({ file: join(out, "main.js"), sourcemap: true });
    return { warnings, cache: build.cache };
  },
  webpack: webpackLike(async () => (await import("webpack")).default),
  rspack: webpackLike(async () => (await import("@rspack/core")).rspack),
};
