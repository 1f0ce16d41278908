// For webpack and for Rspack, which has the same API.
import { fileURLToPath } from "node:url";
import type { Compiler } from "webpack";
import { fileError, importError } from "../guard.js";
import { COMPILED_SCRIPT } from "../imports.js";
import { EFFECT_FILE } from "../install.js";
import { NAME } from "../options.js";
import { revisionOf } from "../revision.js";

export const LOADER = fileURLToPath(new URL("loader.js", import.meta.url));

/** A cache on disk does not notice a change to a loader's options, or to a file in node_modules. */
export const versionCache = (cache: unknown, revision: string): void => {
  const settings = Object(cache) as { type?: string; version?: string };
  if (settings.type === "filesystem" || settings.type === "persistent") {
    settings.version = `${settings.version ?? ""}|${NAME}-${revision}`;
  }
};

/** It watches paths resolve, as by then a compiler has removed the imports that only types use. */
const guard = (compiler: Compiler): void =>
  compiler.hooks.normalModuleFactory.tap(NAME, ({ hooks }) => {
    hooks.beforeResolve.tapPromise(NAME, async ({ request, contextInfo }) => {
      const error = importError(request, contextInfo.issuer || undefined);
      if (error) throw error;
    });
    hooks.afterResolve.tapPromise(NAME, async ({ createData, contextInfo }) => {
      const error = fileError(createData.resource ?? "", contextInfo.issuer);
      if (error) throw error;
    });
  });

export const forWebpack = (microOnly: boolean) => ({
  apply(compiler: Compiler): void {
    if (microOnly) guard(compiler);
    // By then the compiler has worked out its platform, and has not yet opened its cache.
    compiler.hooks.environment.tap(NAME, () => {
      const { browser, webworker } = compiler.platform ?? {};
      const options = { microOnly, forBrowser: !!browser && !webworker };
      compiler.options.module.rules.push(
        { test: EFFECT_FILE, enforce: "pre", loader: LOADER, options },
        // By then TypeScript has been compiled.
        { test: COMPILED_SCRIPT, exclude: EFFECT_FILE, enforce: "post", loader: LOADER, options },
      );
      versionCache(compiler.options.cache, revisionOf(compiler.context, options));
    });
  },
});
