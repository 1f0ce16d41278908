// Writes a module for each export of the entries that React Native can use. Metro bundles all that a
// module re-exports, so the Babel plugin sends each import to one of these. Their paths stay the
// same from one release to the next, as Metro's cache keeps an app's rewritten imports.
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join, posix } from "node:path";
import { parse } from "acorn";

const ENTRIES = ["index", "effect", "inspector", "offline"];

/** Each `[name, nameAtSource, source]` that `file` exports. An entry only passes on what other modules define. */
const exportsOf = async (tree, file) => {
  const code = await readFile(join(tree, file), "utf8");
  const found = [];
  for (const node of parse(code, { ecmaVersion: "latest", sourceType: "module" }).body) {
    if (!node.source) continue;
    const source = posix.join(posix.dirname(file), node.source.value);
    if (node.type === "ExportAllDeclaration") found.push(...(await exportsOf(tree, source)));
    // esbuild writes `export { name } from` as an import, and then exports the name.
    else
      found.push(
        ...node.specifiers.map(({ local, imported }) => [local.name, imported.name, source]),
      );
  }
  return found;
};

export const writeModulesByName = async (tree) => {
  await rm(join(tree, "by-name"), { recursive: true, force: true });
  for (const entry of ENTRIES) {
    const folder = join(tree, "by-name", entry);
    await mkdir(folder, { recursive: true });
    for (const [name, original, file] of await exportsOf(tree, `${entry}.js`))
      await writeFile(
        join(folder, `${name}.js`),
        `export { ${original} as ${name} } from "../../${file}";\n`,
      );
  }
};
