import { cp, mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { publint } from "publint";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { attempt, pack, root } from "../install/support/run.js";

const read = (path) => readFile(join(root, path), "utf8");
const manifest = JSON.parse(await read("package.json"));

describe("the tarball", () => {
  let stage;
  let tarball;

  // Packed from a copy with no scripts: `prepare` would rebuild dist under the other tests.
  beforeAll(async () => {
    stage = await mkdtemp(join(tmpdir(), "effect-micro-hooks-"));
    for (const path of manifest.files) {
      await cp(join(root, path), join(stage, path), { recursive: true });
    }
    await writeFile(join(stage, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    tarball = await pack(stage, stage);
  }, 60_000);
  afterAll(() => rm(stage, { recursive: true, force: true }));

  test("passes publint", async () => {
    const { buffer } = new Uint8Array(await readFile(tarball));
    const { messages } = await publint({ pack: { tarball: buffer }, level: "warning" });
    expect(messages).toEqual([]);
  });

  test("passes attw as an ESM-only package", async () => {
    const attw = join(root, "node_modules/@arethetypeswrong/cli/dist/index.js");
    const options = ["--profile", "esm-only", "--no-definitely-typed"];
    const { ok, output } = await attempt(stage, process.execPath, attw, tarball, ...options);
    expect(ok, output).toBe(true);
  });
});

const IMPORT = /(?:^(?:import|export|\})(?:[^"\n]* from)? |\bimport\()"([^"]+)"/gm;
const importsIn = (text) => [...text.matchAll(IMPORT)].map(([, path]) => path);

/** The packages that an entry imports, at any depth, in its code or in its types. */
const packagesOf = async (entry) => {
  const packages = new Set();
  const files = new Set([".js", ".d.ts"].map((end) => manifest.exports[entry].replace(".js", end)));
  for (const file of files) {
    const end = file.endsWith(".js") ? ".js" : ".d.ts";
    const code = (await read(file)).replace(/\/\*[\s\S]*?\*\//g, "");
    for (const path of importsIn(code)) {
      if (path.startsWith(".")) files.add(join(dirname(file), path.replace(/\.js$/, end)));
      else packages.add(path);
    }
  }
  return [...packages];
};

test.each([
  [".", /^(react|effect\/\w+)$/],
  ["./effect", /^(react|effect\/(?!Micro)\w+)$/],
  ["./embed", /^react(-dom(\/client)?)?$/],
  ["./compat", /^(preact(\/hooks)?|effect\/\w+)$/],
  ["./compat/effect", /^(preact(\/hooks)?|effect\/(?!Micro)\w+)$/],
  ["./compat/embed", /^preact(\/hooks)?$/],
  ["./offline", /^(react|idb-keyval|effect\/\w+)$/],
  ["./compat/offline", /^(preact(\/hooks)?|idb-keyval|effect\/\w+)$/],
])("the code and the types of %s import only %s", async (entry, allowed) => {
  const packages = await packagesOf(entry);
  expect(packages).toContain(entry.includes("compat") ? "preact" : "react");
  expect(packages.filter((name) => !allowed.test(name))).toEqual([]);
});

test.each(["./inspector", "./compat/inspector"])(
  "the code and the types of %s import no package",
  async (entry) => {
    expect(await packagesOf(entry)).toEqual([]);
  },
);

test('"use client" is on the modules that use the UI library, and on no entry or pure module', async () => {
  const files = (await readdir(join(root, "dist/react"), { recursive: true }))
    .filter((file) => file.endsWith(".js"))
    .map((file) => join("dist/react", file));
  const texts = new Map(await Promise.all(files.map(async (file) => [file, await read(file)])));
  const usesUi = (file) =>
    importsIn(texts.get(file)).some((path) =>
      path.startsWith(".") ? usesUi(join(dirname(file), path)) : path.startsWith("react"),
    );
  // Entries only pass names on, as does host.js, which only client modules import.
  const passesOn = (file) =>
    file.endsWith("host.js") || !/^(const|function|class) /m.test(texts.get(file));

  const marked = files.filter((file) => texts.get(file).startsWith('"use client"'));
  expect(marked).toContain("dist/react/hooks/provider.js");
  expect(marked).toEqual(files.filter((file) => usesUi(file) && !passesOn(file)));
});
