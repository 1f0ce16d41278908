// Under `microOnly`, the names that only Micro's own module uses get short ones. Two bundles that
// both have them can run each other's programs, so a change here is a change for users.
import type { AnyNode } from "acorn";
import { findAll, parseModule } from "../syntax.js";

const SHORT_MEMBERS = new Map(
  Object.entries({
    // A fiber's.
    _stack: "e",
    _yielded: "t",
    _exit: "r",
    _observers: "n",
    evaluate: "o",
    getCont: "s",
    yieldWith: "i",
    runLoop: "c",
    _interrupted: "u",
    _children: "l",
    _interruptChildren: "d",
    // The options of a primitive.
    eval: "a",
    contA: "h",
    contE: "p",
    ensure: "f",
    single: "m",
    prop: "g",
    op: "v",
  }),
);

/** The keys of the symbols by which a fiber reads a program, and exports that only rename others. */
const SHORT_TEXTS = new Map(
  Object.entries({
    '"effect/Micro/args"': '"~e"',
    '"effect/Micro/evaluate"': '"~t"',
    '"effect/Micro/successCont"': '"~r"',
    '"effect/Micro/failureCont"': '"~n"',
    '"effect/Micro/ensureCont"': '"~o"',
    '"effect/Micro/Yield"': '"~s"',
    exitSucceed: "succeed",
    exitFailCause: "failCause",
    exitVoid: "void_",
  }),
);

/** A string, or a name anywhere but in its declaration. */
const TEXT = /"effect\/Micro\/\w+"|\bexit[A-Z]\w+\b(?! =)/g;

const memberNameOf = (node: AnyNode): AnyNode | undefined => {
  if (!("computed" in node) || node.computed) return undefined;
  return "property" in node ? node.property : node.key;
};

/** Each new name is padded to the old one's length, so that a source map of `code` still holds. */
export const shortenMicroNames = (code: string): string => {
  const program = parseModule(code);
  const characters = code.split("");
  for (const name of program ? findAll(program, () => true).map(memberNameOf) : []) {
    const short = name?.type === "Identifier" && SHORT_MEMBERS.get(name.name);
    if (short) characters.fill(" ", name.start, name.end)[name.start] = short;
  }
  return characters
    .join("")
    .replace(TEXT, (long) => SHORT_TEXTS.get(long)?.padEnd(long.length) ?? long);
};
