// Most of Effect's public names only stand for internal ones, and esbuild keeps a variable for each.
import type { Program } from "acorn";
import type MagicString from "magic-string";
import { sourceOf } from "../syntax.js";
import { codeOf } from "./edit.js";

/**
 * Turns `export const map = internal.map` into a re-export. A bundler may then load the two modules
 * in another order, which is safe because Effect's modules import each other in no cycle.
 */
export const reexportAliases = (program: Program, text: MagicString): void => {
  const pathOfNamespace = new Map<string, string | undefined>();
  for (const node of program.body) {
    for (const { type, local } of node.type === "ImportDeclaration" ? node.specifiers : []) {
      if (type === "ImportNamespaceSpecifier") pathOfNamespace.set(local.name, sourceOf(node));
    }
    const [, name, namespace = "", original] =
      /^export const (\w+) = (\w+)\.(\w+);$/.exec(codeOf(node, text)) ?? [];
    const path = pathOfNamespace.get(namespace);
    if (!path) continue;
    const imported = `import { ${original} as ${name} } from "${path}";`;
    text.update(node.start, node.end, `${imported} export { ${name} };`);
  }
};
