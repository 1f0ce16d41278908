// Cuts to Effect 4, whose code changes with most releases. Each cut stands alone, so one that does
// not recognise its code is skipped without a warning, and the others are still made.
import type { Program } from "acorn";
import type MagicString from "magic-string";
import type { Install } from "../install.js";
import type { Settings } from "../options.js";
import { reexportAliases } from "./aliases.js";
import { setLimitPlainly } from "./any-app.js";
import { callSplitDual, splitDual } from "./dual.js";
import {
  type Cuts,
  codeOf,
  declarationsOf,
  dropMember,
  dropMembers,
  type Edit,
  nodesOf,
  replaceAll,
  replaceWith,
} from "./edit.js";
import { isKnown } from "./recognise.js";

export const EFFECT_4: Cuts = {
  Function: { dual: splitDual, constUndefined: replaceWith("() => {}") },
  "internal/stackTraceLimit": { setStackTraceLimit: setLimitPlainly },
  // Effect probes for whether it needs this form of its stack marker. The form is right everywhere.
  Utils: {
    pickInternalCall: replaceWith(`() => ({
      "~effect/Utils/internal": body => { try { return body(); } finally {} }
    })["~effect/Utils/internal"]`),
  },
};

/** Where Node's AsyncResource is missing, no fiber has an async context. */
const dropAsyncContext: Edit = (declaration, text, program) => {
  replaceWith("undefined")(declaration, text);
  replaceAll(/^this\._asyncContext !== undefined$/, "false")(program, text, program);
  for (const statement of nodesOf(program, "ExpressionStatement")) {
    if (/^\w+\._asyncContext = captureAsyncContext\(\);$/.test(codeOf(statement, text))) {
      replaceWith(";")(statement, text);
    }
  }
};

export const EFFECT_4_IN_BROWSERS: Cuts = {
  "internal/effect": {
    AsyncResource: dropAsyncContext,
    // The probe's answer in Chromium. In other browsers a printed stack keeps a few more frames.
    continuationMarksStack: replaceWith("true"),
  },
};

const VARIANCE = /^_[A-Z]\w*: (identity|_ => _)$/;

/** These members carry a type's variance for the compiler, and no program calls them. */
const dropVariance = (program: Program, text: MagicString): void => {
  for (const { properties } of nodesOf(program, "ObjectExpression")) {
    if (!properties.every((member) => VARIANCE.test(codeOf(member, text)))) continue;
    for (const member of properties) dropMember(member, text);
  }
};

const dropInspectHooks = dropMembers("NodeInspectSymbol", "Inspectable.NodeInspectSymbol");

export const cutEffect4 = (
  install: Install,
  module: string,
  program: Program,
  text: MagicString,
  { forBrowser }: Settings,
): void => {
  for (const cuts of forBrowser ? [EFFECT_4, EFFECT_4_IN_BROWSERS] : [EFFECT_4]) {
    for (const [name, edit] of Object.entries(cuts[module] ?? {})) {
      const declaration = declarationsOf(program).get(name);
      if (declaration && isKnown(install, module, name)) edit(declaration, text, program);
    }
  }
  if (isKnown(install, "Function", "dual")) callSplitDual(program, text);
  reexportAliases(program, text);
  dropVariance(program, text);
  if (forBrowser) dropInspectHooks(program, text, program);
};

/**
 * Edits one of this library's modules. They call `Effect.provide`, the name that both majors have,
 * and on Effect 4 give it only contexts. It would bundle the code that merges and runs layers too.
 */
export const provideOnlyContexts = (text: MagicString): void =>
  void text.replaceAll(/\bEffect\.provide\(/g, "Effect.provideContext(");
