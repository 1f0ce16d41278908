// Holds an app to the promise of `microOnly`.
import { posix } from "node:path";
import { EFFECT_PATH } from "./imports.js";
import { EFFECT_FILE, type Install, type Located, locate, perModule } from "./install.js";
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
  if (path === "effect/Data") return "Remove the import (for errors, extend `Micro.TaggedError`)";
  return "Remove the import (for types alone, write `import type`)";
};

export const refusal = (path: string, importer = "The bundle"): Error =>
  new Error(
    `${importer} imports "${path}", but microOnly allows only ${LIST} from Effect. ${fixFor(path, importer)}, or turn microOnly off.`,
  );

/** The path that an app would import a module by. */
export const pathOf = ({ name }: Located): string =>
  name === "index" ? "effect" : `effect/${name}`;

/**
 * Checks an import by the path that is written. The barrel passes, as it may be external, and
 * `fileError` refuses it if it is bundled.
 */
export const importError = (path: string, importer?: string): Error | undefined => {
  // Some releases of Effect import their own modules by the package's name.
  const isInEffect = EFFECT_FILE.test(importer ?? "");
  return path !== "effect" && isRefused(path) && !isInEffect ? refusal(path, importer) : undefined;
};

/** Checks an import by the file that it led to, as through an alias or a relative path. */
export const fileError = (file: string, importer: string): Error | undefined => {
  const located = locate(file);
  if (!located || EFFECT_FILE.test(importer) || !isRefused(pathOf(located))) return undefined;
  return refusal(pathOf(located), importer || undefined);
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

/** Stops a build at the first module that no allowed one needs, before it loads the rest. */
export const checkLoaded = (located: Located, importer?: () => string | undefined): void => {
  if (located.install.major !== 3) {
    throw new Error("microOnly needs Effect 3, as Effect 4 has no Micro. Turn microOnly off.");
  }
  if (located.isCommonJs && located.name === "Micro") {
    throw new Error(
      `${importer?.() ?? "The bundle"} loads the CommonJS build of "effect/Micro", whose programs cannot run under microOnly. Load it with import in place of require, or turn microOnly off.`,
    );
  }
  if (!reachableIn(located.install).has(located.name)) throw refusal(pathOf(located), importer?.());
};
