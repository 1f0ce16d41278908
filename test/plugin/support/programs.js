import { fileURLToPath } from "node:url";
import { GRAMMAR } from "./grammar.js";
import { GRAMMAR_4 } from "./grammar-4.js";

export const MODULES = {
  Micro: "Micro",
  Context: "Context",
  Option: "Option",
  Either: "Either",
  Fn: "Function",
};

/** A module of src/runtimes, as the path of an import. */
const runtime = (name) =>
  JSON.stringify(
    fileURLToPath(new URL(`../../../dist/react/runtimes/${name}.js`, import.meta.url)),
  );

/** The plugin also edits how this library starts a fiber, so half of the programs start that way. */
const RUNNERS = [
  "export const run = Micro.runPromiseExit;",
  `import { exitOf, fork } from ${runtime("micro-fiber")};
  export const run = (program) => exitOf(fork(program));`,
];

const ON_MICRO = { grammar: GRAMMAR, modules: MODULES, runners: RUNNERS, onlyNested: "lookalikes" };

const NAMES_4 = `Cause Context Data Deferred Duration Effect Equal Exit Fiber HashMap Layer Option
  Queue Redacted Ref Result Schedule Schema Scope Stream`.split(/\s+/);

/** The plugin edits how this library provides services, so half of the programs get a provider's. */
export const ON_EFFECT_4 = {
  grammar: GRAMMAR_4,
  modules: { ...Object.fromEntries(NAMES_4.map((name) => [name, name])), Fn: "Function" },
  runners: [
    "export const run = Effect.runPromiseExit;",
    `import { effectRuntime } from ${runtime("effect")};
    import { effectServicesBuilder } from ${runtime("effect-services")};
    const given = {
      layer: Layer.succeed(Context.Service("a"), "from a layer"),
      services: Context.make(Context.Service("b"), "from services"),
    };
    const start = (runtime, ...args) => new Promise((end) => runtime(...args, log, end));
    export const run = async (program) =>
      start(effectRuntime, program, (await start(effectServicesBuilder, given, {})).value);`,
  ],
  // A schedule prints its functions, whose minified names differ between any two builds.
  onlyNested: "schedule",
  isProgram: (value) => "~effect/Effect" in Object(value),
};

const SAMPLES = 6;
const DEPTH = 2;

/** The exports that some code names, such as "Micro.map". */
export const exportsIn = (code) => code.match(/\b(Micro|Context|Option|Either|Fn)\.\w+/g) ?? [];

/**
 * A module for each line of the grammar, which exports some random programs that start with it.
 * Each uses few exports, so that a bundler drops the rest. Lines beyond `available` are left out.
 */
export const generate = (seed, available, { grammar, modules, runners, onlyNested } = ON_MICRO) => {
  let state = seed;
  const pick = (choices) => {
    state = (state * 48271) % 2147483647;
    return choices[state % choices.length];
  };
  const linesOf = (kind) =>
    grammar[kind].filter((line) => exportsIn(line).every((name) => available.has(name)));

  const expand = (line, depth) => {
    const dataLast = line.replace(/^([\w.]+)\(@(\w+), (.*)\)$/, "$1($3)(@$2)");
    return pick([line, dataLast]).replace(/[$@](\w+)/g, (_, kind) =>
      expand(pick(linesOf(kind).slice(0, depth > 0 ? undefined : 4)), depth - 1),
    );
  };

  const imports = Object.entries(modules).map(
    ([name, path]) => `import * as ${name} from "effect/${path}";`,
  );
  const namesAnExport = new RegExp(`\\b(${Object.keys(modules).join("|")})\\.\\w`);
  return Object.keys(grammar)
    .filter((kind) => kind !== onlyNested)
    .flatMap(linesOf)
    .filter((line) => namesAnExport.test(line))
    .map((line, index) => {
      const programs = Array.from({ length: SAMPLES }, () => expand(line, DEPTH));
      const source = `${imports.join("\n")}
        ${runners[index % runners.length]}
        export const programs = [${programs.map((program) => `() => (${program})`)}];`;
      return { programs, source };
    });
};
