import { build } from "esbuild";

/** Makes a separate minified CommonJS bundle of each source, on the Effect installed in `folder`. */
export const bundleEach = async (sources, folder, plugins = []) => {
  const inMemory = {
    name: "in-memory",
    setup(bundler) {
      bundler.onResolve({ filter: /^\d+$/ }, ({ path }) => ({ path, namespace: "source" }));
      // The library would otherwise get the Effect of this checkout.
      bundler.onResolve({ filter: /^effect\// }, ({ path, kind, pluginData }) =>
        pluginData
          ? undefined
          : bundler.resolve(path, { kind, resolveDir: folder, pluginData: true }),
      );
      bundler.onLoad({ filter: /./, namespace: "source" }, ({ path }) => ({
        contents: sources[path],
        resolveDir: folder,
      }));
    },
  };
  const { outputFiles, warnings } = await build({
    entryPoints: Object.keys(sources),
    plugins: [inMemory, ...plugins],
    bundle: true,
    minify: true,
    format: "cjs",
    outdir: "out",
    write: false,
    logLevel: "silent",
  });
  if (warnings.length) throw new Error(warnings.map(({ text }) => text).join("\n"));
  return outputFiles.map(({ text }) => text);
};
