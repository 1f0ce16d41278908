import { fileURLToPath } from "node:url";
import { GRAMMAR } from "./grammar.js";

export const MODULES = {
  Micro: "Micro",
  Context: "Context",
  Option: "Option",
  Either: "Either",
  Fn: "Function",
};

const LIBRARY = fileURLToPath(
  new URL("../../../dist/react/runtimes/micro-fiber.js", import.meta.url),
);

/** The plugin also edits how this library starts a fiber, so half of the programs start that way. */
const RUNNERS = [
  "export const run = Micro.runPromiseExit;",
  `import { exitOf, fork } from ${JSON.stringify(LIBRARY)};
  export const run = (program) => exitOf(fork(program));`,
];

const SAMPLES = 6;
const DEPTH = 2;

/** The exports that some code names, such as "Micro.map". */
export const exportsIn = (code) => code.match(/\b(Micro|Context|Option|Either|Fn)\.\w+/g) ?? [];

/**
 * A module for each line of the grammar, which exports some random programs that start with it.
 * Each uses few exports, so that a bundler drops the rest. Lines beyond `available` are left out.
 */
export const generate = (seed, available) => {
  let state = seed;
  const pick = (choices) => {
    state = (state * 48271) % 2147483647;
    return choices[state % choices.length];
  };
  const linesOf = (kind) =>
    GRAMMAR[kind].filter((line) => exportsIn(line).every((name) => available.has(name)));

  const expand = (line, depth) => {
    const dataLast = line.replace(/^([\w.]+)\(@(\w+), (.*)\)$/, "$1($3)(@$2)");
    return pick([line, dataLast]).replace(/[$@](\w+)/g, (_, kind) =>
      expand(pick(linesOf(kind).slice(0, depth > 0 ? undefined : 4)), depth - 1),
    );
  };

  const imports = Object.entries(MODULES).map(
    ([name, path]) => `import * as ${name} from "effect/${path}";`,
  );
  return Object.keys(GRAMMAR)
    .filter((kind) => kind !== "lookalikes")
    .flatMap(linesOf)
    .filter((line) => exportsIn(line).length)
    .map((line, index) => {
      const programs = Array.from({ length: SAMPLES }, () => expand(line, DEPTH));
      const source = `${imports.join("\n")}
        ${RUNNERS[index % RUNNERS.length]}
        export const programs = [${programs.map((program) => `() => (${program})`)}];`;
      return { programs, source };
    });
};
