import { readFileSync } from "node:fs";
import { cp, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, inject, onTestFinished, test } from "vitest";
import { serveNext } from "../../examples/next/start.mjs";
import { gzipSize } from "../../size/bundles.mjs";
import { launchForPages } from "../browser/support/chromium.js";
import { onlyInAll } from "../support/tiers.mjs";
import { install, pinned } from "./support/apps.js";
import { attempt, root } from "./support/run.js";

/** Gzip bytes that the fetch app may add to a page. */
const LIMITS = { "--turbopack": 5600, "--webpack": 5350 };

const app = join(inject("home"), "plugin-next");
const next = join(app, "node_modules/next/dist/bin/next");

beforeAll(async () => {
  await install(app, inject("tarball"), "next@16.5.3", ...pinned("effect", "react", "react-dom"));
  await cp(join(root, "test/install/plugin-apps/next"), app, { recursive: true });
});

const build = (flag, ...env) =>
  attempt(app, "env", "NEXT_TELEMETRY_DISABLED=1", ...env, process.execPath, next, "build", flag);

const scriptsOf = (page) => {
  const html = readFileSync(join(app, `.next/server/app/${page}.html`), "utf8");
  const paths = new Set(html.match(/static\/chunks\/[^"\\]+\.js/g));
  return [...paths].map((path) => readFileSync(join(app, ".next", path), "utf8"));
};
const bytesOf = (page) => scriptsOf(page).reduce((sum, code) => sum + gzipSize(code), 0);

const expectPagesToWork = async () => {
  const { origin, close } = await serveNext(app, "start");
  onTestFinished(close);
  const browser = await launchForPages();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  let calls = 0;
  await page.route(`${origin}/u/1`, (route) =>
    ++calls < 3 ? route.abort() : route.fulfill({ json: { name: "The user" } }),
  );
  await page.goto(`${origin}/user`);
  await page.getByText("The user").waitFor();
  expect(calls).toBe(3);
  await page.goto(`${origin}/server`);
  await page.getByText("From the server").waitFor();
};

/** Writes a file of the app, for one test. */
const writeForTest = async (name, text) => {
  const file = join(app, name);
  const before = await readFile(file).catch(() => undefined);
  onTestFinished(() => (before ? writeFile(file, before) : rm(file)));
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, text);
};

// Each build after the first starts from the cache that the earlier ones left.
// Both get the same loader, and test/plugin has it on webpack alone, which builds far sooner.
describe.each(["--turbopack", ...onlyInAll("--webpack")])("next build %s", (flag) => {
  test("adds few bytes to a page that works, and leaves the server all of Effect", async () => {
    const { ok, output } = await build(flag);
    expect(ok, output).toBe(true);
    expect(output).not.toMatch(/warning/i);

    const added = bytesOf("user") - bytesOf("base");
    console.info(`With ${flag}, the fetch app adds ${added} gzip bytes to a Next.js page.`);
    expect(added).toBeLessThanOrEqual(LIMITS[flag]);
    expect(scriptsOf("user").join()).toContain("effect/Micro");
    // No message for development, and no code of the store.
    expect(scriptsOf("user").join()).not.toMatch(/effect-micro-hooks:|"invalidate"/);

    await expectPagesToWork();
  });

  test("refuses a stray import, and gives its place", async () => {
    // Micro itself imports Equal, so only the import shows that the app has.
    const source = `"use client";
      import { Equal } from "effect";
      export default () => <p>{String(Equal.equals(1, Date.now()))}</p>;`;
    await writeForTest("app/page.jsx", source);
    const { ok, output } = await build(flag);
    expect(output).toMatch(/app\/page\.jsx:2 imports "effect\/Equal", but microOnly allows only/);
    expect(ok).toBe(false);
  });

  test("follows the option when it is turned off", async () => {
    const { ok, output } = await build(flag, "MICRO_ONLY=false");
    expect(ok, output).toBe(true);
    expect(scriptsOf("user").join()).toContain("effect/Stream");
    await expectPagesToWork();
  });

  test("follows a patch of Effect, with one warning", async () => {
    const name = "node_modules/effect/dist/esm/Function.js";
    const code = await readFile(join(app, name), "utf8");
    await writeForTest(name, code.replace("Invalid arity", "Patched arity"));
    const { ok, output } = await build(flag, "MICRO_ONLY=false");
    expect(ok, output).toBe(true);
    expect(output.match(/Did not recognise effect\/Function/g), output).toHaveLength(1);
    expect(scriptsOf("user").join()).toContain("Patched arity");
    await expectPagesToWork();
  });

  test("refuses a module that is required, or imported late", async () => {
    await writeForTest("node_modules/same/index.cjs", 'module.exports = require("effect/Equal");');
    const source = `"use client";
      import { equals } from "same/index.cjs";
      export default () => <p onClick={() => import("effect/Hash").then(equals)} />;`;
    await writeForTest("app/page.jsx", source);
    const { ok, output } = await build(flag);
    expect(output).toMatch(/imports "effect\/Equal", but microOnly allows only/);
    expect(output).toMatch(/imports "effect\/Hash", but microOnly allows only/);
    expect(output).toContain("same/index.cjs");
    expect(ok).toBe(false);
  });
});
