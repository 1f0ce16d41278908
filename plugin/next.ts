import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { MENTIONS_EFFECT } from "./imports.js";
import { DEVELOPMENT_MODULE } from "./library.js";
import { isMicroOnly, type SlimEffectOptions } from "./options.js";

interface WebpackConfig {
  module: { rules: unknown[] };
}

/** The parts of a Next.js config that change. */
interface NextConfig {
  turbopack?: { rules?: Record<string, unknown> };
  webpack?: ((config: WebpackConfig, context: { isServer: boolean }) => WebpackConfig) | null;
}

const SCRIPTS = "*.{js,jsx,mjs,ts,tsx,mts}";

/** Next.js keeps a loader's output between builds, until its options change. */
const revisionOf = (folder: string): string => {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const hash = createHash("sha256");
  for (const file of files.filter((name) => name.endsWith(".js")).sort()) {
    hash.update(readFileSync(join(folder, file)));
  }
  return hash.digest("hex");
};

const extend = (config: NextConfig, microOnly: boolean): NextConfig => {
  const loader = fileURLToPath(new URL("loader.js", import.meta.url));
  const options = { microOnly, forBrowser: true, revision: revisionOf(dirname(loader)) };
  const concernsEffect = {
    any: [
      { path: /node_modules\/effect\/dist\// },
      { path: DEVELOPMENT_MODULE },
      { content: MENTIONS_EFFECT },
    ],
  };
  const rule = {
    condition: { all: ["browser", concernsEffect] },
    loaders: [{ loader, options: { ...options, inlinesDual: microOnly } }],
  };
  const rules = config.turbopack?.rules;
  return {
    ...config,
    turbopack: {
      ...config.turbopack,
      rules: { ...rules, [SCRIPTS]: [rules?.[SCRIPTS] ?? [], rule].flat() },
    },
    webpack(initial, context) {
      const result = config.webpack?.(initial, context) ?? initial;
      if (!context.isServer) {
        result.module.rules.push({ test: /\.m?[jt]sx?$/, enforce: "pre", loader, options });
      }
      return result;
    },
  };
};

/**
 * Adds the plugin to a Next.js config, for the browser bundles of Turbopack and of webpack. The
 * config may be an object, a promise of one, or a function that gives either.
 *
 * @example
 * export default withSlimEffect(nextConfig, { microOnly: true })
 */
export function withSlimEffect<Config extends object>(
  nextConfig: Config,
  options?: SlimEffectOptions,
): Config;
export function withSlimEffect(nextConfig: object = {}, options?: SlimEffectOptions): object {
  const microOnly = isMicroOnly(options);
  const wrap = (config: object): object => {
    if (typeof config === "function") return (...args: unknown[]) => wrap(config(...args));
    return config instanceof Promise ? config.then(wrap) : extend(config, microOnly);
  };
  return wrap(nextConfig);
}
