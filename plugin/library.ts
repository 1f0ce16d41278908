// What the plugin does for this library's own modules.
import { fileURLToPath } from "node:url";
import type { RollupLog } from "rollup";

/** Bundlers give a path with either kind of slash. */
const OWN_MODULE = /effect-micro-hooks[\\/]dist[\\/]p?react[\\/]/;

/** A linked checkout need not be in a folder of the package's name. */
const OWN_FOLDER = fileURLToPath(new URL("..", import.meta.url)).replaceAll("\\", "/");

export const isOwnModule = (id: string): boolean =>
  OWN_MODULE.test(id) || id.replaceAll("\\", "/").startsWith(OWN_FOLDER);

/** A bundle for a browser has no use for the hooks' "use client", and so loses nothing. */
export const isHarmlessWarning = (log: Pick<RollupLog, "code" | "id">): boolean =>
  log.code === "MODULE_LEVEL_DIRECTIVE" && isOwnModule(log.id ?? "");

export const DEVELOPMENT_MODULE =
  /effect-micro-hooks[\\/]dist[\\/]p?react[\\/]core[\\/]development\.js$/;

/**
 * Turbopack keeps the calls of an empty function, and their long messages, but inlines an arrow.
 * The module's own form suits other minifiers, and a bundle with no `process`, which Next.js never is.
 */
export const DEVELOPMENT_FOR_NEXT =
  'export const inDevelopment = (check) => process.env.NODE_ENV !== "production" ? check() : void 0;';
