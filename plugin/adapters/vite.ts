import type { Plugin, UserConfig } from "vite";
import { NAME } from "../options.js";
import { forRollup } from "./rollup.js";

/** Vite's development server bundles Effect without plugins, and a server is free to use it all. */
const IN_BROWSER_BUILDS: Omit<Plugin, "name"> = {
  apply: (_, { command, isSsrBuild }) => command === "build" && !isSsrBuild,
  applyToEnvironment: ({ config }) => config.consumer === "client",
};

const listsPluginForWorkers = ({ worker }: UserConfig): boolean =>
  ((worker?.plugins?.() ?? []) as unknown[])
    .flat(Number.POSITIVE_INFINITY)
    .some((plugin) => (plugin as Plugin | undefined)?.name === `${NAME}:modules`);

export const forVite = (microOnly: boolean): Plugin[] => {
  const create = (): Plugin[] =>
    forRollup({ microOnly, forBrowser: true }).map(
      (plugin) => ({ ...plugin, ...IN_BROWSER_BUILDS }) as Plugin,
    );
  return [
    ...create(),
    {
      name: `${NAME}:workers`,
      ...IN_BROWSER_BUILDS,
      // Vite bundles each worker apart, with only the plugins that are listed for workers.
      config: (config) => (listsPluginForWorkers(config) ? null : { worker: { plugins: create } }),
    },
  ];
};
