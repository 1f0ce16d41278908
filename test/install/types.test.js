import { join } from "node:path";
import { describe, expect, inject, test } from "vitest";
import { RUNS_ALL } from "../support/tiers.mjs";
import { APPS, copyApp } from "./support/apps.js";
import { compile } from "./support/compile.js";
import { TYPESCRIPT } from "./support/run.js";

describe.each(Object.keys(TYPESCRIPT))("TypeScript %s with skipLibCheck off", (typescript) => {
  const folder = (app, name) => join(inject("home"), app, `${name}-${typescript}`);

  // Each compiler meets both UI libraries and both majors of Effect.
  const names =
    typescript === "7"
      ? ["react-effect-3", "preact-effect-4"]
      : ["preact-effect-3", "react-effect-4"];
  const apps = APPS.filter(({ name }) => RUNS_ALL || names.includes(name));

  // Effect 4 has no effect/Micro, so there this also shows that no type of /effect mentions it.
  test.each(apps)("compiles every entry in $name", async ({ name, ui, major }) => {
    const dir = folder(name, "typed");
    for (const kind of major === 3 ? ["micro", "effect"] : ["effect"]) {
      await copyApp("typed", join(dir, kind), { ui, kind });
    }
    const module = ui === "react" ? "nodenext" : "preserve";
    expect(await compile(dir, { typescript, module, jsxImportSource: ui })).toBe("");
  });

  test("compiles apps written for react-effect-hooks, registering only for services", async () => {
    const dir = await copyApp("migrated", folder("react-effect-3", "migrated"), { ui: "react" });
    const check = (...include) => compile(dir, { typescript, include, skipLibCheck: true });
    expect(await check("basket.tsx", "leftovers.ts")).toBe("");
    expect(await check("stock.tsx", "register.ts")).toBe("");
  });
});
