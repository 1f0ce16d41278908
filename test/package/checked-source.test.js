// The compiler holds the implementation to the public types: each slip here must fail the build.
import { spawnSync } from "node:child_process";
import { cp, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, TYPESCRIPT } from "../install/support/run.js";

const stage = join(root, ".build/slip");

const errorsAfter = async (file, from, to) => {
  await rm(stage, { recursive: true, force: true });
  await cp(join(root, ".build/react"), stage, { recursive: true });
  const code = await readFile(join(stage, file), "utf8");
  expect(code).toMatch(from);
  await writeFile(join(stage, file), code.replace(from, to));
  const args = [TYPESCRIPT[7], "-p", stage, "--noEmit", "--emitDeclarationOnly", "false"];
  return spawnSync(process.execPath, args, { encoding: "utf8" }).stdout;
};

test("the source as it stands has no error", async () => {
  expect(await errorsAfter("index.ts", /export/, "$&")).toBe("");
});

test.each([
  [
    "swapped results",
    "hooks/use-effect-reducer.ts",
    /return \[(value), (dispatch)/,
    "return [$2, $1",
  ],
  [
    "swapped results, with the hook's own annotation to match",
    "hooks/use-effect-result.ts",
    /\[(state: StateOf<P>), (refresh: \(\) => void)\](.*)return \[state, refresh\]/s,
    "[$2, $1]$3return [refresh, state]",
  ],
  ["a misspelt method of a store", "store/handle.ts", /invalidate:/, "invalidat:"],
  ["a misspelt method of an owned store", "server/create-store.ts", /dispose:/, "dispos:"],
])("the compiler refuses %s", async (_slip, file, from, to) => {
  expect(await errorsAfter(file, from, to)).toMatch(/error TS2\d{3}/);
});
