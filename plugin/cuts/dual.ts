// Effect's `dual` holds a function for each arity. Each common one becomes an export of its own,
// so that a bundle takes only those it calls.
import type { AnyNode, Program } from "acorn";
import type MagicString from "magic-string";
import { sourceOf, statementsOf } from "../syntax.js";
import { codeOf, type Edit, nodesOf } from "./edit.js";

const ARITIES = ["2", "3"];

/**
 * Declarations, as Function.js calls them above the end of the file. `dualIf` takes a rest
 * parameter, because V8 spreads a captured `arguments` several times more slowly than an array.
 */
const SPLIT = `
export function dualIf(isDataFirst, body) {
  return function (...args) {
    return isDataFirst(args) ? body.apply(this, args) : self => body(self, ...args);
  };
}
export function dual2(body) {
  return function (a, b) {
    return arguments.length >= 2 ? body(a, b) : self => body(self, a);
  };
}
export function dual3(body) {
  return function (a, b, c) {
    return arguments.length >= 3 ? body(a, b, c) : self => body(self, a, b);
  };
}`;

/** `dual` itself stays for other callers, and shares that code where it can. */
export const splitDual: Edit = (dual, text) => {
  text.append(SPLIT);
  for (const branch of nodesOf(dual, "SwitchCase")) {
    const arity = branch.test && codeOf(branch.test, text);
    const [result] = nodesOf(branch, "FunctionExpression");
    if (result && arity && ARITIES.includes(arity)) {
      text.update(result.start, result.end, `dual${arity}(body)`);
    }
  }
};

/** The path that a module imports `dual` from, if it does. */
const dualPathIn = (program: Program, text: MagicString): string | undefined =>
  program.body
    .filter(
      (node) =>
        node.type === "ImportDeclaration" &&
        node.specifiers.some((specifier) => codeOf(specifier, text) === "dual"),
    )
    .map(sourceOf)
    .find((path) => /\/Function(\.js)?$/.test(path ?? ""));

/** The parts of a call of `dual` that one of those exports can serve. */
const asDual = (call: AnyNode | null | undefined, text: MagicString) => {
  if (call?.type !== "CallExpression" || codeOf(call.callee, text) !== "dual") return [];
  const [test, body] = call.arguments;
  if (!test || !body) return [];
  const arity = ARITIES.find((known) => known === codeOf(test, text));
  return arity || test.type === "ArrowFunctionExpression" ? [{ call, test, body, arity }] : [];
};

/** Points a module's calls of `dual` at those exports. */
export const callSplitDual = (program: Program, text: MagicString): void => {
  const path = dualPathIn(program, text);
  if (!path) return;
  const duals = nodesOf(program, "CallExpression").flatMap((call) => asDual(call, text));
  const used = new Set<string>();
  for (const { call, test, arity } of duals) {
    const name = `dual${arity ?? "If"}`;
    used.add(name);
    text.update(call.callee.start, call.callee.end, name);
    if (arity) text.remove(test.start, text.original.indexOf(",", test.end) + 1);
  }
  if (used.size) text.append(`\nimport { ${[...used]} } from "${path}";`);
};

/**
 * Writes out what each top-level call gives. Turbopack's minifier drops every unused function, but
 * only the first few links of a chain of unused calls.
 */
export const inlineDual = (program: Program, text: MagicString): void => {
  if (!dualPathIn(program, text)) return;
  const duals = statementsOf(program)
    .flatMap((node) => (node.type === "VariableDeclaration" ? node.declarations : []))
    .flatMap(({ id, init }) => asDual(init, text).map((dual) => ({ id, ...dual })));
  for (const { id, call, test, body, arity } of duals) {
    const name = `${codeOf(id, text)}$body`;
    const all = ["a", "b", "c"].slice(0, Number(arity));
    const wrapper = arity
      ? `function (${all}) { return arguments.length >= ${arity} ? ${name}(${all}) : function (self) { return ${name}(self, ${all.slice(0, -1)}); }; }`
      : `function (...args) { return (${codeOf(test, text)})(args) ? ${name}.apply(this, args) : (self) => ${name}(self, ...args); }`;
    text.update(id.end, body.start, ` = ${wrapper};\nconst ${name} = `);
    text.remove(body.end, call.end);
  }
};
