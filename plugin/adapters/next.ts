import { unknownModules, unknownWarning } from "../cuts/recognise.js";
import { MENTIONS_EFFECT } from "../imports.js";
import { DEVELOPMENT_MODULE } from "../library.js";
import { isMicroOnly, NAME, type SlimEffectOptions } from "../options.js";
import { installsOf, revisionOf } from "../revision.js";
import { LOADER, versionCache } from "./webpack.js";

interface WebpackConfig {
  module: { rules: unknown[] };
  cache?: unknown;
}

/** The parts of a Next.js config that change. */
interface NextConfig {
  turbopack?: { rules?: Record<string, unknown> };
  webpack?: ((config: WebpackConfig, context: { isServer: boolean }) => WebpackConfig) | null;
}

const SCRIPTS = "*.{js,jsx,mjs,ts,tsx,mts}";

/** Turbopack hides a loader's warnings about files in node_modules. */
const warnOfUnknownEffect = (microOnly: boolean): void => {
  for (const install of installsOf(process.cwd())) {
    const unknown = unknownModules(install, microOnly);
    if (unknown.length) console.warn(`[${NAME}] ${unknownWarning(install, unknown)}`);
  }
};

const extend = (config: NextConfig, microOnly: boolean): NextConfig => {
  if (process.env.TURBOPACK) warnOfUnknownEffect(microOnly);
  const settings = { microOnly, forBrowser: true, forNext: true };
  // Turbopack keeps a loader's output between builds, until its options change.
  const revision = revisionOf(process.cwd(), settings);
  const options = { ...settings, revision };
  const concernsEffect = {
    any: [
      { path: /node_modules\/effect\/dist\// },
      { path: DEVELOPMENT_MODULE },
      { content: MENTIONS_EFFECT },
    ],
  };
  const rule = {
    condition: { all: ["browser", concernsEffect] },
    loaders: [{ loader: LOADER, options: { ...options, inlinesDual: microOnly } }],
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
        result.module.rules.push({ test: /\.m?[jt]sx?$/, enforce: "pre", loader: LOADER, options });
        versionCache(result.cache, revision);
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
