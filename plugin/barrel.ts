// Turns `import { Micro } from "effect"` into `import * as Micro from "effect/Micro"`. esbuild keeps
// the whole of a namespace that comes through a re-export.
import type { EffectImport } from "./imports.js";
import { type Install, perModule } from "./install.js";
import { parseModule, sourceOf } from "./syntax.js";

export interface Origin {
  readonly path: string;
  readonly isNamespace: boolean;
}

/** Where each of the barrel's names comes from. */
export const originsIn = perModule((code) => {
  const origins = new Map<string, Origin>();
  for (const node of parseModule(code)?.body ?? []) {
    const module = /^\.\/(\w+)\.js$/.exec(sourceOf(node) ?? "")?.[1];
    if (!module) continue;
    const path = `effect/${module}`;
    if (node.type === "ExportAllDeclaration" && node.exported?.type === "Identifier") {
      origins.set(node.exported.name, { path, isNamespace: true });
    } else if (node.type === "ExportNamedDeclaration") {
      for (const { local, exported } of node.specifiers) {
        if ("name" in local && "name" in exported && local.name === exported.name) {
          origins.set(local.name, { path, isNamespace: false });
        }
      }
    }
  }
  return origins;
});

/** An import or a re-export, in two parts: all up to `from`, and the path. */
export type Statement = readonly [clause: string, path: string];

/** The statements that mean the same as an import of the barrel, if it lists its names. */
export const bySubpath = ({ path, words }: EffectImport, install: Install): Statement[] => {
  const [keyword, opening] = words;
  if (path !== "effect" || opening !== "{") return [];
  const specifiers = words
    .slice(2, -2)
    .join(" ")
    .split(",")
    .map((text) => text.trim());
  return specifiers.filter(Boolean).map((specifier) => {
    const [name = "", , alias = name] = specifier.split(" ");
    if (name === "type") return [`${keyword} type { ${specifier.slice(5)} }`, path];
    // An unknown name stays with the barrel, for the bundler to report.
    const origin = originsIn(install, "index").get(name);
    const names = origin?.isNamespace ? `* as ${alias}` : `{ ${specifier} }`;
    return [`${keyword} ${names}`, origin?.path ?? path];
  });
};
