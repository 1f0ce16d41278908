// The two transforms, apart from any bundler: one for Effect's modules, one for their importers.
import MagicString, { type SourceMap } from "magic-string";
import { bySubpath } from "./barrel.js";
import { applyCuts } from "./cuts/apply.js";
import { cutEffect4 } from "./cuts/effect-4.js";
import { unknownModules } from "./cuts/recognise.js";
import { useLeanExports } from "./cuts/scheduler.js";
import { checkLoaded } from "./guard.js";
import { effectImports } from "./imports.js";
import { type Install, installFor, locate } from "./install.js";
import { isOwnModule } from "./library.js";
import type { Settings } from "./options.js";
import { markPure } from "./purity.js";
import { parseModule } from "./syntax.js";

export interface Output {
  readonly code: string;
  readonly map: SourceMap;
}

const fileOf = (id: string): string => id.replace(/\?.*/s, "");

const outputOf = (text: MagicString, id: string): Output | undefined => {
  if (!text.hasChanged()) return undefined;
  const map = text.generateMap({ source: fileOf(id), hires: "boundary", includeContent: true });
  return { code: text.toString(), map };
};

export const slimModule = (
  code: string,
  id: string,
  settings: Settings,
  warn: (message: string) => void,
): Output | undefined => {
  const located = locate(id);
  if (!located) return undefined;
  const { install, name } = located;
  if (settings.microOnly) checkLoaded(install, name);
  const unknown = unknownModules(install, settings.microOnly);
  // Every use of Effect loads Function, so the warning comes once in a build, on whichever thread.
  if (unknown.length && name === "Function") {
    warn(
      `Did not recognise ${unknown.map((module) => `effect/${module}`).join(", ")} in ${install.modules}, and left that as it is. The app works the same, but is larger. Update effect-micro-hooks, or remove any patch of Effect.`,
    );
  }
  const program = unknown.includes(name) ? undefined : parseModule(code);
  if (!program) return undefined;
  const text = new MagicString(code);
  if (install.major === 3 && !unknown.length) applyCuts(name, program, text, settings);
  if (install.major === 4) cutEffect4(install, name, program, text, settings);
  markPure(program, text);
  // The map that Effect ships no longer describes the code.
  if (text.hasChanged()) text.replace(/^\/\/# sourceMappingURL=.*/m, "");
  return outputOf(text, id);
};

/** Gives the path to write, from the one that is meant, its install and the place of the import. */
export type Redirect = (path: string, install: Install, place: string) => string;

export const rewriteImports = (
  code: string,
  id: string,
  { microOnly }: Settings,
  redirect: Redirect = (path) => path,
): Output | undefined => {
  const file = fileOf(id);
  const install = installFor(file);
  if (!install || locate(id)) return undefined;
  const text = new MagicString(code);
  if (
    microOnly &&
    isOwnModule(file) &&
    install.major === 3 &&
    !unknownModules(install, true).length
  ) {
    useLeanExports(text);
  }
  for (const found of effectImports(code)) {
    const place = `${file}:${code.slice(0, found.start).split("\n").length}`;
    const statements = bySubpath(found, install).map(
      ([clause, path]) => `${clause} from "${redirect(path, install, place)}"`,
    );
    if (statements.length) {
      // The lines below keep their numbers, which a bundler's errors give without a source map.
      const lineBreaks = code.slice(found.start, found.end).replace(/[^\n]/g, "");
      text.update(found.start, found.end, statements.join("; ") + lineBreaks);
    } else {
      const pathEnd = found.end - 1;
      text.update(pathEnd - found.path.length, pathEnd, redirect(found.path, install, place));
    }
  }
  return outputOf(text, id);
};
