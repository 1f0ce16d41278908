// Installs TanStack Router beside the packed library, and runs the manual's recipe for it as written.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { blocksIn, readPage } from "../package/support/markdown.js";
import { copyApp, install, pinned } from "./support/apps.js";
import { attempt, TYPESCRIPT } from "./support/run.js";

const recipe = blocksIn(readPage("docs/server-rendering.md")).find(({ code }) =>
  code.includes("@tanstack/react-router"),
);
const app = join(inject("home"), "router-recipe");

const TSCONFIG = {
  files: ["recipe.tsx"],
  compilerOptions: {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    jsx: "react-jsx",
    module: "preserve",
    target: "es2022",
  },
};

beforeAll(async () => {
  const ui = ["react", "react-dom", "@types/react", "@types/react-dom"];
  const packages = pinned("effect", "valibot", "vitest", "happy-dom", ...ui);
  await install(app, inject("tarball"), "@tanstack/react-router@1.170.46", ...packages);
  await copyApp("router", join(app, "checks"), { ui: "react" });
  await writeFile(join(app, "recipe.tsx"), recipe.code);
  await writeFile(join(app, "tsconfig.json"), JSON.stringify(TSCONFIG));
});

test("the recipe compiles", async () => {
  const { ok, output } = await attempt(app, process.execPath, TYPESCRIPT[7], "-p", ".");
  expect(ok, output).toBe(true);
});

test("the recipe shows each route with the requests that the manual says", async () => {
  const { ok, output } = await attempt(app, "npx", "vitest", "run", "--environment", "happy-dom");
  expect(ok, output).toBe(true);
  expect(output).toMatch(/Tests:? +4 passed/);
});
