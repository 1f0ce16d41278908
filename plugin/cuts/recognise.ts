// A cut is made only to code that it was written for. On Effect 3, cuts to one module count on
// those to others, so one unknown declaration turns them all off.
import { createHash } from "node:crypto";
import { tokenizer } from "acorn";
import { type Install, perModule } from "../install.js";
import { parseModule, SYNTAX } from "../syntax.js";
import { ANY_APP } from "./any-app.js";
import { DEBUG_TEXT } from "./debug-text.js";
import { type Cuts, declarationsOf } from "./edit.js";
import { FIBER_CUTS } from "./fiber.js";
import { KNOWN } from "./known.js";
import { MICRO_ONLY } from "./micro-only.js";
import { SCHEDULER } from "./scheduler.js";

/** Comments and spacing make no difference to it. */
const fingerprint = (text: string): string => {
  const tokens = [...tokenizer(text, SYNTAX)].map(({ start, end }) => text.slice(start, end));
  return createHash("sha256").update(tokens.join(" ")).digest("hex").slice(0, 8);
};

const fingerprintsIn = perModule((code) => {
  const program = parseModule(code);
  const declarations = [...(program ? declarationsOf(program) : [])];
  return new Map(
    declarations.map(([name, { start, end }]) => [name, fingerprint(code.slice(start, end))]),
  );
});

const MISSING = fingerprint("");

export const fingerprintOf = (install: Install, module: string, name: string): string =>
  fingerprintsIn(install, module).get(name) ?? MISSING;

export const isKnown = (install: Install, module: string, name: string): boolean =>
  !!KNOWN[install.major][`${module}.${name}`]?.includes(fingerprintOf(install, module, name));

/** The cuts to Effect 3. */
export const cutsFor = (microOnly: boolean): Cuts[] =>
  microOnly ? [ANY_APP, MICRO_ONLY, DEBUG_TEXT, SCHEDULER, FIBER_CUTS] : [ANY_APP];

/** The module and the name of each declaration that some cuts edit. */
export const targetsOf = (all: readonly Cuts[]): (readonly [string, string])[] =>
  all
    .flatMap((cuts) => Object.entries(cuts))
    .flatMap(([module, edits]) => Object.keys(edits).map((name) => [module, name] as const));

/** The modules whose text decides what the plugin does to others. */
export const DECIDING_MODULES = [
  ...new Set(["index", ...targetsOf(cutsFor(true)).map(([module]) => module)]),
];

/** The modules of an Effect 3 that are not as the cuts expect. */
export const unknownModules = (install: Install, microOnly: boolean): string[] => {
  if (install.major !== 3) return [];
  const unknown = targetsOf(cutsFor(microOnly)).filter((target) => !isKnown(install, ...target));
  return [...new Set(unknown.map(([module]) => module))];
};

export const unknownWarning = ({ modules }: Install, unknown: readonly string[]): string =>
  `Did not recognise ${unknown.map((module) => `effect/${module}`).join(", ")} in ${modules}, and left that as it is. The app works the same, but is larger. Update effect-micro-hooks, or remove any patch of Effect.`;
