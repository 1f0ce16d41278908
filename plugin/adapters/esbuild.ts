import { readFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import type { BuildOptions, Loader, OnLoadArgs, OnLoadResult, Plugin, PluginBuild } from "esbuild";
import { fileError, importError } from "../guard.js";
import { EFFECT_PATH } from "../imports.js";
import { EFFECT_FILE, installFor, moduleFile } from "../install.js";
import { NAME, type Settings } from "../options.js";
import { type Host, rewriteImports, slimModule } from "../transform.js";

const SCRIPT = /\.[cm]?[jt]sx?$/;
const SCRIPT_LOADER = /^(default|[jt]sx?)$/;

/** The app's own table comes first, as for JSX in .js files. Its longest extension wins. */
const loaderFor = (file: string, { loader = {} }: BuildOptions): Loader => {
  const [longest = ""] = Object.keys(loader)
    .filter((extension) => file.endsWith(extension))
    .sort((a, b) => b.length - a.length);
  return loader[longest] ?? "default";
};

/** A server at the edge is built for the "browser" platform too, with a condition of its own. */
const isForBrowser = ({ platform = "browser", conditions = [] }: BuildOptions): boolean =>
  platform === "browser" && !conditions.some((name) => /^(worker|edge)/.test(name));

const load = async (
  build: PluginBuild,
  settings: Settings,
  { path: file, suffix, with: attributes }: OnLoadArgs,
): Promise<OnLoadResult | undefined> => {
  const loader = loaderFor(file, build.initialOptions);
  // Each of these asks for the file as something other than a script, such as text.
  if (suffix || attributes?.type || !SCRIPT_LOADER.test(loader)) return undefined;

  const warnings: { text: string }[] = [];
  const watchFiles: string[] = [];
  const host: Host = {
    async resolve(path) {
      const from = { importer: file, resolveDir: dirname(file) };
      const resolved = await build.resolve(path, { ...from, kind: "import-statement" });
      return resolved.external ? undefined : resolved.path;
    },
    dependOn: (other) => watchFiles.push(other),
    warn: (text) => warnings.push({ text }),
  };
  const code = await readFile(file, "utf8");
  const transform = EFFECT_FILE.test(file) ? slimModule : rewriteImports;
  const output = await transform(code, file, settings, host);
  // Any result would keep later plugins from loading the file.
  if (!output)
    return warnings.length ? { contents: code, loader, warnings, watchFiles } : undefined;
  output.map.sources = [basename(file)];
  const contents = `${output.code}\n//# sourceMappingURL=${output.map.toUrl()}`;
  return { contents, loader, warnings, watchFiles };
};

/** No plugin loads `stdin`, and esbuild resolves nothing until it has read the options. */
const rewriteStdin = async (options: BuildOptions, settings: Settings): Promise<void> => {
  const { stdin, external, packages } = options;
  if (!stdin?.resolveDir || !SCRIPT_LOADER.test(stdin.loader ?? "js")) return;
  const file = join(resolve(options.absWorkingDir ?? "", stdin.resolveDir), "stdin");
  const isExternal = packages === "external" || external?.includes("effect");
  const install = isExternal ? undefined : installFor(file);
  const output = await rewriteImports(Buffer.from(stdin.contents).toString(), file, settings, {
    resolve: async () => install && moduleFile(install, "index"),
    dependOn() {},
    warn() {},
  });
  if (output) options.stdin = { ...stdin, contents: output.code };
};

/** It watches paths resolve, as by then esbuild has removed the imports that only types use. */
const guard = (build: PluginBuild): void => {
  // esbuild points at the import for an error that is returned, and not for one that is thrown.
  build.onResolve({ filter: EFFECT_PATH }, ({ path, importer }) => {
    const error = importError(path, importer);
    return error && { errors: [{ text: error.message }] };
  });

  // Only the finished graph shows where aliases and relative paths have led.
  build.initialOptions.metafile = true;
  const fileAt = (path: string): string => resolve(build.initialOptions.absWorkingDir ?? "", path);
  build.onEnd(({ metafile }) => ({
    errors: Object.entries(metafile?.inputs ?? {})
      .flatMap(([importer, { imports }]) =>
        imports.flatMap(({ path }) => fileError(fileAt(path), fileAt(importer)) ?? []),
      )
      .map(({ message }) => ({ text: message })),
  }));
};

export const forEsbuild = (microOnly: boolean): Plugin => ({
  name: NAME,
  async setup(build) {
    const settings = { microOnly, forBrowser: isForBrowser(build.initialOptions) };
    build.onLoad({ filter: SCRIPT, namespace: "file" }, (file) => load(build, settings, file));
    if (microOnly) guard(build);
    await rewriteStdin(build.initialOptions, settings);
  },
});
