// Names the parts of the library in a bundle. No path inside dist/react or dist/preact is written
// here, and no internal name: a module is known by its imports, its messages or who needs it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "./run.js";

export const HOOKS = [
  "useActionStateEffect",
  "useEffectCallback",
  "useEffectReducer",
  "useEffectResult",
  "useEffectRuntime",
  "useEffectState",
  "useEffectStream",
  "useOptimisticEffect",
  "useRunEffect",
  "useTransitionEffect",
];

/** All that a bundle needs, besides its hooks, to run each kind of program. */
export const RUNTIME_PARTS = {
  micro: ["Micro runtime", "Micro adapter"],
  effect: ["full runtime", "Effect adapter"],
};

const PEERS_BY_PATH = {
  "Micro runtime": /\/effect\/dist\/esm\/Micro\.js$/,
  "full runtime": /\/effect\/dist\/(esm\/internal\/(core|fiberRuntime)|internal\/effect)\.js$/,
  "preact/compat": /\/preact\/compat\//,
};

const OWN_BY_TEXT = {
  "Micro adapter": /from "effect\/Micro"/,
  "Effect adapter": /from "effect\/(Effect|Exit|Cause|Scope|Layer|Stream)"/,
  atoms: /\.(keepAlive|idleTtl|staleTime)\b|An atom depends on itself|expected an atom/,
  embed: /\b(attachShadow|customElements|adoptedStyleSheets)\b/,
};

/** The modules that left code in one output of an esbuild metafile. */
export const modulesOf = (output) =>
  Object.keys(output.inputs).filter((path) => output.inputs[path].bytesInOutput);

/** A module's path from the package's root, wherever that is installed, if it is the library's. */
export const ownPath = (path) => /(?:^|\/)(dist\/p?react\/.*)/.exec(path)?.[1];

const textOf = (path) => readFileSync(join(root, path), "utf8");

/** The modules that an export brings, and those `nearest` to it: its declaration and its imports. */
const trace = async (name, tree, entry) => {
  const { metafile } = await build({
    stdin: { contents: `export { ${name} } from "./dist/${tree}/${entry}.js"`, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    format: "esm",
    packages: "external",
    metafile: true,
    write: false,
  });
  const modules = Object.values(metafile.outputs).flatMap(modulesOf).filter(ownPath);
  const declaration = new RegExp(`\\b(const|function) ${name}\\b`);
  const nearest = modules
    .filter((path) => declaration.test(textOf(path)))
    .flatMap((path) => [path, ...metafile.inputs[path].imports.map((imported) => imported.path)]);
  return { modules, nearest };
};

/** An export's own modules are next to its declaration, in both entries, and no other needs them. */
const findOwnModules = async (names, tree) => {
  const traces = await Promise.all(
    names.map((name) => Promise.all([trace(name, tree, "index"), trace(name, tree, "effect")])),
  );
  return traces.map((both, index) => {
    const others = traces.flatMap((other) => (other === both ? [] : other));
    const own = both[0].nearest.filter(
      (path) =>
        both.every(({ modules }) => modules.includes(path)) &&
        !others.some(({ modules }) => modules.includes(path)),
    );
    if (!own.length) {
      throw new Error(`${names[index]} has no module of its own, or another export brings it.`);
    }
    return [names[index], own];
  });
};

const EXPORTS = [...HOOKS, "EffectRuntimeProvider"];

// Each tree is traced, as a module that only one export needs on React may serve all on Preact.
const OWN_MODULES = [
  ...(await findOwnModules(EXPORTS, "react")),
  ...(await findOwnModules(EXPORTS, "preact")),
];

const partsOfModule = (path) => {
  const own = ownPath(path);
  const matching = (parts, text) => Object.keys(parts).filter((part) => parts[part].test(text));
  if (!own) return matching(PEERS_BY_PATH, path);
  return [
    ...matching(OWN_BY_TEXT, textOf(own)),
    ...OWN_MODULES.filter(([, modules]) => modules.includes(own)).map(([name]) => name),
  ];
};

/** Names the parts that a bundle's modules belong to: each hook, the provider, and those above. */
export const partsOf = (modules) => new Set(modules.flatMap(partsOfModule));
