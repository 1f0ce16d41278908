// Prints each app's size beside its limit, and fails if one is over. Arguments pick apps by name.
// For an import, the size is what it adds to its app.
// `--files` also lists the minified bytes that each module brings.
import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { parseArgs } from "node:util";
import { BUNDLES, bundle, gzipSize } from "./bundles.mjs";
import { LIMITS } from "./limits.mjs";

const { values, positionals } = parseArgs({
  options: { files: { type: "boolean" } },
  allowPositionals: true,
});

const idOf = (name) => {
  const id = [name, `app-${name}-micro-only`, `app-${name}`, `add-${name}`].find(
    (id) => id in BUNDLES,
  );
  if (id) return id;
  console.error(`No bundle is named ${name}. Use one of: ${Object.keys(BUNDLES).join(", ")}`);
  process.exit(1);
};

const figure = (bytes) => (bytes?.toLocaleString("en") ?? "").padStart(7);

const sizeOf = async (id) =>
  id ? gzipSize((await bundle(BUNDLES[id])).outputFiles[0].contents) : 0;

for (const id of positionals.length ? positionals.map(idOf) : Object.keys(LIMITS)) {
  const { outputFiles, metafile } = await bundle(BUNDLES[id], { outfile: `.build/size/${id}.js` });
  const [{ path, contents }] = outputFiles;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, contents);

  const bytes = gzipSize(contents) - (await sizeOf(BUNDLES[id].base));
  const excess = bytes - LIMITS[id];
  if (excess > 0) process.exitCode = 1;
  console.log(figure(bytes), "of", figure(LIMITS[id]), id, excess > 0 ? `is ${excess} over` : "");

  if (!values.files) continue;
  const [{ inputs }] = Object.values(metafile.outputs);
  const modules = Object.entries(inputs).map(([file, input]) => [input.bytesInOutput, file]);
  for (const [bytes, file] of modules.sort(([a], [b]) => b - a))
    if (bytes) console.log("  ", figure(bytes), file);
}
