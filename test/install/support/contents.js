/** The modules that left code in one output of an esbuild metafile. */
export const modulesOf = (output) =>
  Object.keys(output.inputs).filter((path) => output.inputs[path].bytesInOutput);

const PARTS = {
  "Micro runtime": /\/effect\/dist\/esm\/Micro\.js$/,
  "full runtime": /\/effect\/dist\/(esm\/internal\/(core|fiberRuntime)|internal\/effect)\.js$/,
  "Micro adapter": /dist\/p?react\/runtimes\/micro/,
  "Effect adapter": /dist\/p?react\/runtimes\/effect/,
  provider: /dist\/p?react\/hooks\/provider\.js$/,
  atoms: /dist\/p?react\/atoms\//,
  embed: /dist\/p?react\/embed\//,
  "preact/compat": /\/preact\/compat\//,
};

const HOOK = /dist\/p?react\/hooks\/(use-(?:[\w-]+-)?effect[\w-]*)\.js$/;
const camelCase = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/** Names the parts that a bundle's modules belong to: each hook, and each of `PARTS`. */
export const partsOf = (modules) =>
  new Set([
    ...Object.keys(PARTS).filter((part) => modules.some((path) => PARTS[part].test(path))),
    ...modules.flatMap((path) => HOOK.exec(path)?.slice(1).map(camelCase) ?? []),
  ]);

/** All that a bundle needs, besides its hooks, to run each kind of program. */
export const RUNTIME_PARTS = {
  micro: ["Micro runtime", "Micro adapter"],
  effect: ["full runtime", "Effect adapter"],
};
