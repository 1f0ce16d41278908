import { forEsbuild } from "./adapters/esbuild.js";
import { forRollup } from "./adapters/rollup.js";
import { forVite } from "./adapters/vite.js";
import { forWebpack } from "./adapters/webpack.js";
import { isMicroOnly, type SlimEffectOptions } from "./options.js";

// Each type is the least that its bundler accepts, as the bundlers' own would all have to be installed.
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
  vite: (options) => forVite(isMicroOnly(options)),
  rollup: (options) => forRollup({ microOnly: isMicroOnly(options) }),
  esbuild: (options) => forEsbuild(isMicroOnly(options)),
  webpack: (options) => forWebpack(isMicroOnly(options)),
  rspack: (options) => forWebpack(isMicroOnly(options)),
};
