// Compiles test/types against the built declarations. Each folder there is a program of its own,
// because an augmentation of `Register` holds for a whole program.
import { execFile } from "node:child_process";
import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { describe, expect, inject, test } from "vitest";

const root = join(import.meta.dirname, "../..");
const COMPILERS = {
  7: "node_modules/typescript/bin/tsc",
  5.9: "test/versions/typescript-5/node_modules/typescript/bin/tsc",
};

// `tier` is the first of the tiers of support/tiers.mjs that compiles a setup.
const isAsked = ({ tier }) => inject("tiers").includes(tier);

const SETUPS = [
  { ui: "react", programs: "micro", effect: 3, typescript: 7, tier: "quick" },
  { ui: "preact", programs: "effect", effect: 4, typescript: 7, tier: "quick" },
  { ui: "react", programs: "effect", effect: 3, typescript: 7, tier: "pairs" },
  { ui: "preact", programs: "micro", effect: 3, typescript: 5.9, tier: "pairs" },
  { ui: "react", programs: "effect", effect: 4, typescript: 5.9, tier: "all" },
  { ui: "react", programs: "effect", effect: 4, typescript: 7, tier: "all" },
  { ui: "preact", programs: "micro", effect: 3, typescript: 7, tier: "all" },
  { ui: "preact", programs: "effect", effect: 3, typescript: 7, tier: "all" },
].filter(isAsked);

const WIDGET_SETUPS = [
  { typescript: 7, tier: "quick" },
  { typescript: 5.9, tier: "pairs" },
].filter(isAsked);

/** A file such as entry.micro.tsx or forms.react.tsx is compiled only where it applies. */
const filesOf = async (folder, { ui, programs }) => {
  const directory = join(root, "test/types", folder);
  return (await readdir(directory))
    .filter(
      (file) => /^tsx?$/.test(file.split(".")[1]) || [ui, programs].includes(file.split(".")[1]),
    )
    .map((file) => join(directory, file));
};

const compile = async (folder, setup, ...flags) => {
  const { ui, programs, effect, typescript } = setup;
  const at = (path) => [join(root, path)];
  const config = {
    extends: join(root, "tsconfig.json"),
    include: [],
    files: await filesOf(folder, setup),
    compilerOptions: {
      jsx: "react-jsx",
      jsxImportSource: ui,
      paths: {
        "#hooks": at(`dist/${ui}/${programs === "micro" ? "index" : "effect"}.d.ts`),
        "#effect-entry": at(`dist/${ui}/effect.d.ts`),
        "#offline-entry": at(`dist/${ui}/offline.d.ts`),
        "#programs": at(`test/types/support/${programs}.ts`),
        ...(effect === 4 && {
          "effect/*": at("test/versions/effect-4/node_modules/effect/dist/*.d.ts"),
        }),
      },
    },
  };
  const project = join(root, ".build/types", [folder, ...Object.values(setup)].join("-"));
  await mkdir(project, { recursive: true });
  await writeFile(join(project, "tsconfig.json"), JSON.stringify(config));
  const args = [COMPILERS[typescript], "-p", project, "--pretty", "false", ...flags];
  return promisify(execFile)(process.execPath, args, { cwd: root });
};

/** `// Line 2: text` asks for `text` within two lines of the error on the line after it. */
const messagesIn = async (file) =>
  (await readFile(file, "utf8")).split("\n").flatMap((line, index) => {
    const [, lines, text] = line.match(/\/\/ Line (\d): (.+)/) ?? [];
    return text ? { place: `${relative(root, file)}(${index + 2},`, lines: +lines, text } : [];
  });

describe.each(SETUPS)("$ui, $programs, Effect $effect, TypeScript $typescript", (setup) => {
  const folders = [
    "unregistered",
    "registered",
    ...(setup.programs === "micro" ? ["adapter"] : []),
  ];

  test.each(folders)("%s", async (folder) => {
    const { stdout: files } = await compile(folder, setup, "--listFiles").catch((error) =>
      expect.fail(error.stdout?.replace(/^\/.*\n/gm, "") || error.message),
    );
    const installs = new Set(files.match(/(effect-4\/)?node_modules\/effect\//g));
    expect([...installs]).toEqual([`${setup.effect === 4 ? "effect-4/" : ""}node_modules/effect/`]);
  });

  test("an error says what is wrong in its first lines", async () => {
    const { stdout } = await compile("messages", setup).catch((error) => error);
    const errors = stdout.split(/^(?=\S)/m);
    const expected = (await Promise.all((await filesOf("messages", setup)).map(messagesIn))).flat();
    expect(errors).toHaveLength(expected.length);
    for (const { place, lines, text } of expected) {
      const error = errors.find((found) => found.startsWith(place)) ?? "no error";
      expect(error.split("\n").slice(0, lines).join("\n"), place).toContain(text);
    }
  });
});

describe.each(WIDGET_SETUPS)("the widgets' types, TypeScript $typescript", ({ typescript }) => {
  test.each(["tsconfig.json", "tsconfig.preact.json"])("pass under %s", async (config) => {
    const args = [COMPILERS[typescript], "-p", join("test/types-embed", config)];
    const { stdout, code } = await promisify(execFile)(process.execPath, args, { cwd: root }).catch(
      (error) => error,
    );
    expect({ stdout, code }).toEqual({ stdout: "" });
  });
});

test("no declaration says any", async () => {
  const files = await readdir(join(root, "dist"), { recursive: true });
  const offenders = [];
  for (const file of files.filter((name) => name.endsWith(".d.ts"))) {
    const code = (await readFile(join(root, "dist", file), "utf8")).replace(/\/\*.*?\*\//gs, "");
    if (/\bany\b/.test(code)) offenders.push(file);
  }
  expect(offenders).toEqual([]);
});
