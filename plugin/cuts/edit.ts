// What a cut is, and the few edits that cuts are made of.
import type { AnyNode, Program } from "acorn";
import type MagicString from "magic-string";
import { findAll, pureMarkBefore, statementsOf } from "../syntax.js";

export type Edit = (declaration: AnyNode, text: MagicString, program: Program) => void;

/** Edits by module, then by top-level name. Each may count on code that known.ts lists. */
export type Cuts = Readonly<Record<string, Readonly<Record<string, Edit>>>>;

/** Each top-level function or class, and the value of each top-level variable, by name. */
export const declarationsOf = (program: Program): Map<string, AnyNode> => {
  const declarations = new Map<string, AnyNode>();
  for (const node of statementsOf(program)) {
    for (const part of node.type === "VariableDeclaration" ? node.declarations : [node]) {
      const value = part.type === "VariableDeclarator" ? part.init : part;
      if (value && "id" in part && part.id?.type === "Identifier") {
        declarations.set(part.id.name, value);
      }
    }
  }
  return declarations;
};

export const codeOf = (node: AnyNode, text: MagicString): string =>
  text.original.slice(node.start, node.end);

export const nodesOf = <Type extends AnyNode["type"]>(node: AnyNode, type: Type) =>
  findAll(node, (next) => next.type === type) as Extract<AnyNode, { type: Type }>[];

/** A call's mark of purity goes with it, as Rollup warns of one that marks no call. */
export const replaceWith =
  (code: string) =>
  (node: AnyNode, text: MagicString): void =>
    void text.update(pureMarkBefore(node, text.original) ?? node.start, node.end, code);

/** Replaces each expression or statement whose code matches. No match may hold another. */
export const replaceAll =
  (pattern: RegExp, code: string): Edit =>
  (node, text) => {
    for (const found of findAll(node, (next) => pattern.test(codeOf(next, text)))) {
      text.update(found.start, found.end, code);
    }
  };

/** Removes each declaration or expression statement whose code matches. */
export const dropStatements =
  (pattern: RegExp): Edit =>
  (node, text) => {
    const statements = [
      ...nodesOf(node, "VariableDeclaration"),
      ...nodesOf(node, "ExpressionStatement"),
    ];
    for (const statement of statements) {
      if (pattern.test(codeOf(statement, text))) text.remove(statement.start, statement.end);
    }
  };

export const dropMember = (member: AnyNode, text: MagicString): void =>
  void text.remove(member.start, member.end + Number(text.original[member.end] === ","));

/** Removes the members of objects and classes that have these keys, as they are written. */
export const dropMembers =
  (...keys: string[]): Edit =>
  (node, text) => {
    for (const member of [...nodesOf(node, "Property"), ...nodesOf(node, "MethodDefinition")]) {
      if (keys.includes(codeOf(member.key, text))) dropMember(member, text);
    }
  };

export const inTurn =
  (...edits: Edit[]): Edit =>
  (...given) => {
    for (const edit of edits) edit(...given);
  };

/** Adds code at the end of the module. */
export const append =
  (code: string): Edit =>
  (_, text) =>
    text.append(`\n${code}`);
