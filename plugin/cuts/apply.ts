import { type Program, tokenizer } from "acorn";
import type MagicString from "magic-string";
import type { Settings } from "../options.js";
import { SYNTAX } from "../syntax.js";
import { reexportAliases } from "./aliases.js";
import { callSplitDual, inlineDual } from "./dual.js";
import { declarationsOf } from "./edit.js";
import { cutsFor } from "./recognise.js";

/** Turbopack keeps parts of a module for as long as anything imports it, used or not. */
const dropUnusedImports = (program: Program, text: MagicString): void => {
  const code = text.toString();
  const mentions = new Map<string, number>();
  for (const { start, end } of tokenizer(code, SYNTAX)) {
    const word = code.slice(start, end);
    mentions.set(word, (mentions.get(word) ?? 0) + 1);
  }
  for (const node of program.body) {
    if (node.type !== "ImportDeclaration" || !node.specifiers.length) continue;
    if (node.specifiers.every(({ local }) => mentions.get(local.name) === 1)) {
      text.remove(node.start, node.end);
    }
  }
};

/** Makes the cuts to one module of a recognised Effect 3. */
export const applyCuts = (
  module: string,
  program: Program,
  text: MagicString,
  { microOnly, inlinesDual }: Settings,
): void => {
  const edits = cutsFor(microOnly).flatMap((cuts) => Object.entries(cuts[module] ?? {}));
  for (const [name, edit] of edits) {
    const declaration = declarationsOf(program).get(name);
    if (!declaration) {
      throw new Error(`Another plugin has changed effect/${module}. List slimEffect before it.`);
    }
    edit(declaration, text, program);
  }
  reexportAliases(program, text);
  (inlinesDual ? inlineDual : callSplitDual)(program, text);
  if (edits.length) dropUnusedImports(program, text);
};
