import { extname } from "node:path";
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { importError } from "./guard.js";
import { EFFECT_PATH, MENTIONS_EFFECT } from "./imports.js";
import { EFFECT_FILE } from "./install.js";
import { isHarmlessWarning } from "./library.js";
import { isMicroOnly, type SlimEffectOptions } from "./options.js";
import { rewriteImports, slimModule } from "./transform.js";

const NAME = "slim-effect";
const SCRIPT = /\.[cm]?[jt]sx?$/;
/** A script, or a component that another plugin has compiled to one. */
const COMPILED_SCRIPT = /\.([cm]?[jt]sx?|vue|svelte|astro|mdx)(\?|$)/;

/** Vite's development server bundles Effect without plugins, and a server is free to use it all. */
const vite: NonNullable<UnpluginOptions["vite"]> = {
  apply: (_, { command, isSsrBuild }) => command === "build" && !isSsrBuild,
  applyToEnvironment: ({ config }) => config.consumer === "client",
};

const checkImport = (path: string, importer: string | undefined): undefined => {
  const error = importError(path, importer);
  if (error) throw error;
};

/** It watches paths resolve, as by then a compiler has removed the imports that only types use. */
const guard = (framework: string): UnpluginOptions => ({
  name: `${NAME}:guard`,
  enforce: "pre",
  vite,
  ...(framework !== "esbuild" && { resolveId: checkImport }),
  rollup: { resolveId: { order: "pre", handler: checkImport } },
  esbuild: {
    // esbuild points at the import for an error that is returned, and not for one that is thrown.
    setup: (build) =>
      build.onResolve({ filter: EFFECT_PATH }, ({ path, importer }) => {
        const error = importError(path, importer);
        return error && { errors: [{ text: error.message }] };
      }),
  },
});

const quiet = { onLog: (_level: string, log: object) => !isHarmlessWarning(log) };

const effectModules = (microOnly: boolean, framework: string): UnpluginOptions => {
  let forBrowser = framework === "vite";
  const readTarget = ({ platform }: { platform: { browser?: boolean | null } }): void => {
    forBrowser = platform.browser === true;
  };
  return {
    name: `${NAME}:modules`,
    enforce: "pre",
    vite: { ...vite, ...quiet },
    rollup: quiet,
    esbuild: {
      onLoadFilter: SCRIPT,
      config: ({ platform = "browser", conditions }) => {
        forBrowser = platform === "browser" && !conditions?.some((name) => /^worker/.test(name));
      },
    },
    webpack: (compiler) => compiler.hooks.compile.tap(NAME, () => readTarget(compiler)),
    rspack: (compiler) => compiler.hooks.compile.tap(NAME, () => readTarget(compiler)),
    transform: {
      filter: { id: EFFECT_FILE },
      handler(code, id) {
        return slimModule(code, id, { microOnly, forBrowser }, (message) => this.warn(message));
      },
    },
  };
};

const importers = (microOnly: boolean): UnpluginOptions => {
  let loaders: Record<string, string> | undefined;
  return {
    name: `${NAME}:imports`,
    enforce: "post",
    vite,
    esbuild: {
      onLoadFilter: SCRIPT,
      config: (build) => {
        loaders = build.loader;
      },
      // "default" goes by the extension, but not by the app's own table, as for JSX in .js files.
      loader: (_, id) => (loaders?.[extname(id)] ?? "default") as "default",
    },
    transform: {
      filter: { id: COMPILED_SCRIPT, code: MENTIONS_EFFECT },
      handler: (code, id) => rewriteImports(code, id, { microOnly }),
    },
  };
};

const unplugin = createUnplugin<SlimEffectOptions | undefined, true>((options, meta) => {
  if (meta.framework === "esbuild") meta.esbuildHostName = NAME;
  const microOnly = isMicroOnly(options);
  return [
    effectModules(microOnly, meta.framework),
    importers(microOnly),
    ...(microOnly ? [guard(meta.framework)] : []),
  ];
});

// Each type is the least that its bundler accepts, as unplugin's own need every bundler installed.
interface SlimEffect {
  vite(options?: SlimEffectOptions): { name: string }[];
  rollup(options?: SlimEffectOptions): { name: string }[];
  esbuild(options?: SlimEffectOptions): { name: string; setup(build: unknown): void };
  webpack(options?: SlimEffectOptions): { apply(compiler: unknown): void };
  rspack(options?: SlimEffectOptions): { apply(compiler: unknown): void };
}

/**
 * A plugin for each bundler, which lets it drop the parts of Effect that the app does not use.
 *
 * @example
 * export default defineConfig({ plugins: [slimEffect.vite({ microOnly: true })] })
 */
export const slimEffect: SlimEffect = {
  vite: unplugin.vite,
  rollup: unplugin.rollup,
  esbuild: unplugin.esbuild,
  webpack: unplugin.webpack,
  rspack: unplugin.rspack,
};
