// The two transforms, apart from any bundler: one for Effect's modules, one for their importers.
import MagicString, { type SourceMap } from "magic-string";
import { bySubpath, type Statement } from "./barrel.js";
import { applyCuts } from "./cuts/apply.js";
import { cutEffect4, provideOnlyContexts } from "./cuts/effect-4.js";
import { unknownModules, unknownWarning } from "./cuts/recognise.js";
import { useLeanExports } from "./cuts/scheduler.js";
import { shortenMicroNames } from "./cuts/short-names.js";
import { checkLoaded, isRefused } from "./guard.js";
import { type EffectImport, effectImports, MENTIONS_EFFECT } from "./imports.js";
import { type Install, installFor, locate } from "./install.js";
import { isOwnModule } from "./library.js";
import type { Settings } from "./options.js";
import { markPure } from "./purity.js";
import { decidingFiles } from "./revision.js";
import { parseModule } from "./syntax.js";

/** What a bundler tells and does for the module in hand. */
export interface Host {
  /** A module that imports this one, if the bundler knows any. */
  importer?(): string | undefined;
  /** The file that this module's import of `path` brings into the bundle. An external has none. */
  resolve(path: string): Promise<string | undefined>;
  /** Has the module transformed again when `file` changes. */
  dependOn(file: string): void;
  warn(message: string): void;
  /** Gives the path to write in an import, from the one that is meant and the import's place. */
  redirect?: ((path: string, place: string) => string) | undefined;
}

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

const dependOnInstall = (host: Host, install: Install): void => {
  for (const file of decidingFiles(install)) host.dependOn(file);
};

export const slimModule = (
  code: string,
  id: string,
  settings: Settings,
  host: Host,
): Output | undefined => {
  const located = locate(id);
  if (!located) return undefined;
  const { install, name, isCommonJs } = located;
  if (settings.microOnly) checkLoaded(located, host.importer);
  if (isCommonJs) return undefined;
  dependOnInstall(host, install);
  const unknown = unknownModules(install, settings.microOnly);
  // Every use of Effect loads Function, so the warning comes once in a build, on whichever thread.
  if (unknown.length && name === "Function") host.warn(unknownWarning(install, unknown));
  const program = unknown.includes(name) ? undefined : parseModule(code);
  if (!program) return undefined;
  const text = new MagicString(code);
  if (install.major === 3 && !unknown.length) applyCuts(name, program, text, settings);
  if (install.major === 4) cutEffect4(install, name, program, text, settings);
  markPure(program, text);
  // The map that Effect ships no longer describes the code.
  if (text.hasChanged()) text.replace(/^\/\/# sourceMappingURL=.*/m, "");
  const output = outputOf(text, id);
  const isCutMicro = settings.microOnly && name === "Micro" && !unknown.length;
  return output && isCutMicro ? { ...output, code: shortenMicroNames(output.code) } : output;
};

/** Whether the Micro that a module imports is in the bundle, and gets the cuts of `microOnly`. */
const importsLeanMicro = async (host: Host): Promise<boolean> => {
  const located = locate(await host.resolve("effect/Micro"));
  if (located?.install.major !== 3 || located.isCommonJs) return false;
  dependOnInstall(host, located.install);
  return !unknownModules(located.install, true).length;
};

/** Whether the Effect that a module imports is in the bundle, and is Effect 4. */
const importsEffect4 = async (host: Host): Promise<boolean> => {
  const install = locate(await host.resolve("effect/Effect"))?.install;
  if (install) dependOnInstall(host, install);
  return install?.major === 4;
};

/** The statements that replace an import of the barrel, or none if it is to stay. */
const replacementsOf = async (
  found: EffectImport,
  file: string,
  { microOnly }: Settings,
  host: Host,
): Promise<Statement[]> => {
  if (found.path !== "effect") return [];
  const bundled = locate(await host.resolve("effect"))?.install;
  const install = bundled ?? installFor(file);
  if (!install) return [];
  dependOnInstall(host, install);
  const statements = bySubpath(found, install);
  // An external barrel stays, unless it would hide a refused module from the guard.
  const hidesRefused = statements.some(([, path]) => path !== "effect" && isRefused(path));
  return bundled || (microOnly && hidesRefused) ? statements : [];
};

export const rewriteImports = async (
  code: string,
  id: string,
  settings: Settings,
  host: Host,
): Promise<Output | undefined> => {
  if (!MENTIONS_EFFECT.test(code) || locate(id)) return undefined;
  const file = fileOf(id);
  const text = new MagicString(code);
  if (settings.microOnly && isOwnModule(file) && (await importsLeanMicro(host))) {
    useLeanExports(text);
  }
  if (isOwnModule(file) && code.includes("Effect.provide(") && (await importsEffect4(host))) {
    provideOnlyContexts(text);
  }
  for (const found of effectImports(code)) {
    const place = `${file}:${code.slice(0, found.start).split("\n").length}`;
    const pathFor = (path: string): string => host.redirect?.(path, place) ?? path;
    const statements = await replacementsOf(found, file, settings, host);
    if (statements.length) {
      const written = statements.map(([clause, path]) => `${clause} from "${pathFor(path)}"`);
      // The lines below keep their numbers, which a bundler's errors give without a source map.
      const lineBreaks = code.slice(found.start, found.end).replace(/[^\n]/g, "");
      text.update(found.start, found.end, written.join("; ") + lineBreaks);
    } else {
      const pathEnd = found.end - 1;
      text.update(pathEnd - found.path.length, pathEnd, pathFor(found.path));
    }
  }
  return outputOf(text, id);
};
