// Compiles every TypeScript sample in the manual against dist, follows every relative link, and
// looks for every export in the index.
import { existsSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { attempt, root, TYPESCRIPT } from "../install/support/run.js";
import { anchorsIn, blocksIn, PAGES, readPage, relativeLinksIn } from "./support/markdown.js";

const USES_PREACT = /"(preact|effect-micro-hooks\/compat)["/]/;
const NEEDS_EFFECT_3 = /"(effect\/(Micro|Runtime)|effect-micro-hooks(\/compat)?)"/;
// Such a declaration holds for a whole program, so its sample gets a program to itself.
const AUGMENTS = /\bdeclare (module|global)\b/;

/** A sample must suit both majors, unless its imports rule one out or its fence names one. */
const majorsOf = ({ code, flags }) => {
  const named = ["effect-3", "effect-4"].filter((major) => flags.includes(major));
  if (named.length) return named;
  return NEEDS_EFFECT_3.test(code) ? ["effect-3"] : ["effect-3", "effect-4"];
};

const samplesIn = (page, markdown) =>
  blocksIn(markdown)
    .filter(({ language }) => /^(tsx?|typescript)$/.test(language))
    // Such a sample imports a package that the checkout lacks, so a test in test/install compiles it.
    .filter(({ flags }) => !flags.includes("installs"))
    .map((block) => ({ ...block, page }));

/** Puts samples together where it can, as starting the compiler is most of the cost. */
const programsOf = (samples) => {
  const programs = new Map();
  for (const sample of samples) {
    const ui = USES_PREACT.test(sample.code) ? "preact" : "react";
    const owner = AUGMENTS.test(sample.code) ? `${sample.page}:${sample.line}` : "plain samples";
    for (const major of majorsOf(sample)) {
      const name = `${owner} on ${ui}, ${major}`;
      if (!programs.has(name)) programs.set(name, { name, ui, major, samples: [] });
      programs.get(name).samples.push(sample);
    }
  }
  return [...programs.values()];
};

const asFileName = (text) => text.replace(/\W+/g, "-");

/** The compiler's errors. The project is inside the package, which so resolves by its own name. */
const errorsIn = async ({ name, ui, major, samples }) => {
  const project = join(root, ".build/docs", asFileName(name));
  await rm(project, { recursive: true, force: true });
  await mkdir(project, { recursive: true });
  for (const { page, line, language, code } of samples) {
    const file = `${asFileName(page)}-${line}.${language === "tsx" ? "tsx" : "ts"}`;
    // Padded, so that an error has the line number that it has in the page.
    await writeFile(join(project, file), "\n".repeat(line) + code);
  }
  const effect4 = join(root, "test/versions/effect-4/node_modules/effect/dist/*.d.ts");
  const config = {
    extends: join(root, "tsconfig.json"),
    include: ["."],
    compilerOptions: {
      moduleDetection: "force",
      noUnusedLocals: false,
      jsx: "react-jsx",
      jsxImportSource: ui,
      paths: major === "effect-4" ? { "effect/*": [effect4] } : {},
    },
  };
  await writeFile(join(project, "tsconfig.json"), JSON.stringify(config));
  const { ok, output } = await attempt(project, process.execPath, TYPESCRIPT[7], "-p", ".");
  return ok ? "" : output;
};

describe("samples compile", () => {
  const samples = PAGES.flatMap((page) => samplesIn(page, readPage(page)));

  test.each(programsOf(samples))("$name", async (program) => {
    expect(await errorsIn(program)).toBe("");
  });

  test("as does the setup that plugin.md gives in prose for the other bundlers", async () => {
    const code = `import { slimEffect } from "effect-micro-hooks/plugin";
      export const esbuild: import("esbuild").BuildOptions = { plugins: [slimEffect.esbuild()] };
      export const rollup: import("rollup").RollupOptions = { plugins: [slimEffect.rollup()] };
      export const webpack: import("webpack").Configuration = { plugins: [slimEffect.webpack()] };
      export const rspack: import("@rspack/core").Configuration = { plugins: [slimEffect.rspack()] };`;
    const [program] = programsOf([{ page: "bundlers", line: 0, language: "ts", flags: [], code }]);
    expect(await errorsIn({ ...program, name: "bundlers" })).toBe("");
  });

  test("and one does not, if it leans on another's Register or on the other major", async () => {
    const needsApi = `import type { Effect } from "effect/Effect";
      import { useRunEffect } from "effect-micro-hooks/effect";
      declare const program: Effect<void, never, "api">;
      useRunEffect(program, []);`;
    const register = `declare module "effect-micro-hooks/effect" {
      interface Register { services: "api" } }`;
    const markdown = [`${needsApi} ${register}`, needsApi, 'export { Tag } from "effect/Context";']
      .map((code) => `\`\`\`ts effect-4\n${code}\n\`\`\``)
      .join("\n");
    const programs = programsOf(samplesIn("control", markdown));
    const [registered, others] = await Promise.all(
      programs.map((program) => errorsIn({ ...program, name: `control ${program.name}` })),
    );
    expect(registered).toBe("");
    expect(others).toContain(`'Effect<void, never, "api">' is not assignable`);
    expect(others).toContain("no exported member 'Tag'");
  });
});

test.each(PAGES)("every relative link in %s resolves", (page) => {
  const isBroken = (link) => {
    const [path, anchor] = decodeURI(link).split("#");
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(join(root, target))) return true;
    return !!anchor && target.endsWith(".md") && !anchorsIn(readPage(target)).includes(anchor);
  };
  expect(relativeLinksIn(readPage(page)).filter(isBroken)).toEqual([]);
});

test("the index in docs/api.md names every export of every entry, and nothing else", () => {
  const require = createRequire(TYPESCRIPT[5.9]);
  // The JavaScript compiler, for its API.
  const ts = require("typescript");
  const files = Object.values(require(join(root, "package.json")).exports)
    // The Babel plugin has no name to import, and the modules by name repeat the entries'.
    .filter((file) => file.endsWith(".js") && !/babel|by-name/.test(file))
    .map((file) => join(root, file.replace(/\.js$/, ".d.ts")));
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();
  const exported = files
    .map((file) => checker.getSymbolAtLocation(program.getSourceFile(file)))
    .flatMap((module) => checker.getExportsOfModule(module).map(({ name }) => name));

  const [, index] = readPage("docs/api.md").match(/^## Index\n(.*?)^## /ms);
  expect(new Set(index.match(/(?<=`)\w+(?=`)/g))).toEqual(new Set(exported));
}, 60_000);
