// Holds an app to the promise of `microOnly`.
import { posix } from "node:path";
import { EFFECT_PATH } from "./imports.js";
import { type Install, perModule } from "./install.js";
import { parseModule, sourceOf } from "./syntax.js";

const ALLOWED = ["Micro", "Context", "Option", "Either", "Function"];
const LIST = `${ALLOWED.slice(0, -1).join(", ")} and ${ALLOWED.at(-1)}`;

export const isRefused = (path: string): boolean =>
  EFFECT_PATH.test(path) && ![...ALLOWED, "package.json"].includes(path.slice("effect/".length));

const fixFor = (path: string, importer: string): string => {
  const owner = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(importer.replaceAll("\\", "/"))?.[1];
  if (owner === "effect-micro-hooks") {
    return 'Import the hooks from "effect-micro-hooks" or its "/compat", without "/effect"';
  }
  if (owner) return `Keep ${owner} out of this bundle`;
  if (path === "effect")
    return 'Import each by its path, as in `import * as Micro from "effect/Micro"`';
  return "Remove the import (for types alone, write `import type`)";
};

export const refusal = (path: string, importer = "The bundle"): Error =>
  new Error(
    `${importer} imports "${path}", but microOnly allows only ${LIST} from Effect. ${fixFor(path, importer)}, or turn microOnly off.`,
  );

/** Some releases of Effect import their own modules by the package's name. */
export const importError = (path: string, importer?: string): Error | undefined => {
  const isInEffect = /node_modules[\\/]effect[\\/]dist[\\/]/.test(importer ?? "");
  return isRefused(path) && !isInEffect ? refusal(path, importer) : undefined;
};

const importsOf = perModule((code) =>
  (parseModule(code)?.body ?? []).flatMap((node) => sourceOf(node)?.replace(/\.js$/, "") ?? []),
);

/** The allowed modules, and all that they import. */
const reachableIn = (install: Install): Set<string> => {
  const names = new Set(ALLOWED);
  for (const name of names) {
    for (const path of importsOf(install, name)) {
      if (path.startsWith(".")) names.add(posix.join(posix.dirname(name), path));
      else names.add(path.replace(EFFECT_PATH, ""));
    }
  }
  return names;
};

/** Catches a module that came in unseen, as through an alias. */
export const checkLoaded = (install: Install, name: string): void => {
  if (install.major !== 3) {
    throw new Error("microOnly needs Effect 3, as Effect 4 has no Micro. Turn microOnly off.");
  }
  if (!reachableIn(install).has(name))
    throw refusal(name === "index" ? "effect" : `effect/${name}`);
};
