// One build in a process of its own, with the plugin that the app in this folder has installed.
// Usage: node build-once.mjs <bundler> <the plugin's options> <the bundler's cache>, each as JSON.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundlers } from "./bundlers.js";

const [bundler, options, cache] = process.argv.slice(2).map((text) => JSON.parse(text));
const plugin = resolve("node_modules/effect-micro-hooks/dist/plugin/index.js");
const { slimEffect } = await import(pathToFileURL(plugin));
const plugins = options ? [slimEffect[bundler](options)] : [];
const { warnings } = await bundlers[bundler](resolve("main.js"), resolve("out"), plugins, {
  cache,
});
console.log(JSON.stringify(warnings));
