// What the plugin's output depends on besides the module in hand, for the bundlers' caches.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { DECIDING_MODULES } from "./cuts/recognise.js";
import { type Install, installFor, moduleFile } from "./install.js";
import type { Settings } from "./options.js";

const PLUGIN_FOLDER = fileURLToPath(new URL(".", import.meta.url));

export const decidingFiles = (install: Install): string[] =>
  DECIDING_MODULES.map((name) => moduleFile(install, name)).filter(existsSync);

/** The installs that an app and this library get. They are usually the same one. */
export const installsOf = (app: string): Install[] => {
  const found = [app, PLUGIN_FOLDER].flatMap((folder) => installFor(join(folder, "_.js")) ?? []);
  return [...new Map(found.map((install) => [install.modules, install])).values()];
};

/** It changes with the settings, the plugin's code and Effect's. */
export const revisionOf = (app: string, settings: Settings): string => {
  const own = readdirSync(PLUGIN_FOLDER, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".js"))
    .sort()
    .map((name) => join(PLUGIN_FOLDER, name));
  const hash = createHash("sha256").update(JSON.stringify(settings));
  for (const file of [...own, ...installsOf(app).flatMap(decidingFiles)]) {
    hash.update(readFileSync(file));
  }
  return hash.digest("hex").slice(0, 16);
};
