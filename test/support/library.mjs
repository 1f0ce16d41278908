// `#library/index.js` and the like name a file of the library, in the build or in the source.
import { existsSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { root } from "../install/support/run.js";

const PREFIX = "#library/";

/** Where a source file is looked for, first to last. The build lays them over each other alike. */
const LAYERS = { react: ["src"], preact: ["compat", "src"] };

export const builtLibrary = (library) => ({
  name: "built-library",
  enforce: "pre",
  resolveId: (id) =>
    id.startsWith(PREFIX) ? join(root, "dist", library, id.slice(PREFIX.length)) : undefined,
});

export const sourceLibrary = (library) => {
  const layers = LAYERS[library];
  const find = (file) =>
    layers.map((layer) => join(root, layer, file.replace(/\.js$/, ".ts"))).find(existsSync);
  return {
    name: "source-library",
    enforce: "pre",
    resolveId(id, importer) {
      if (id.startsWith(PREFIX)) return find(id.slice(PREFIX.length));
      if (!importer || !id.startsWith(".")) return;
      const [layer, ...file] = relative(root, importer).split(sep);
      if (layers.includes(layer)) return find(join(dirname(join(...file)), id));
    },
  };
};
