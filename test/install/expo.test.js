// The packed library in an Expo app. The app's configuration is the manual's own text.
import { cp, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { blocksIn, readPage } from "../package/support/markdown.js";
import { onlyInAll } from "../support/tiers.mjs";
import { APPS, copyApp, install } from "./support/apps.js";
import { attempt, run } from "./support/run.js";

const PACKAGES =
  `expo@58.1.5 babel-preset-expo@58 react-native@0.88.2 react@19.3.0 jest@30 jest-expo@58.0.16
  @react-native/jest-preset@0.88.2 @testing-library/react-native@14 test-renderer@1.3.0
  @react-native-async-storage/async-storage@2.2.0 @react-native-community/netinfo@12.0.1`.split(
    /\s+/,
  );

/** Bytes of Hermes bytecode that a provider and one query may add. */
const LIMIT = 80_000;

const app = join(inject("home"), "expo");
const KINDS = ["micro", "effect"];

/** Writes the block of the manual that begins with a file's name. */
const writeFromManual = (folder, file) => {
  const blocks = blocksIn(readPage("docs/react-native.md"));
  const { code } = blocks.find((block) => block.code.startsWith(`// ${file}`));
  const entry = folder === "effect" ? "effect-micro-hooks/effect" : "effect-micro-hooks";
  return writeFile(join(app, folder, file), code.replace('"effect-micro-hooks"', `"${entry}"`));
};

beforeAll(async () => {
  const { packages } = APPS.find(({ name }) => name === "react-effect-4");
  const effect4 = packages.find((name) => name.startsWith("effect@"));
  await install(app, "--loglevel=error", inject("tarball"), effect4, ...PACKAGES);
  const manifest = { name: "app", private: true, dependencies: { expo: "*" } };
  await writeFile(join(app, "package.json"), JSON.stringify(manifest));
  for (const file of ["babel.config.js", "jest.config.js"]) await writeFromManual(".", file);
  for (const kind of KINDS) {
    await copyApp("expo", join(app, kind), { ui: "react", kind });
    for (const file of ["page-events.js", "storage.js"]) await writeFromManual(kind, file);
  }
  // The Micro app shares Expo with the other, and has Effect 3 and a copy of the library to itself.
  for (const name of ["effect", "effect-micro-hooks"]) {
    const from = join(inject("home"), "react-effect-3/node_modules", name);
    await cp(from, join(app, "micro/node_modules", name), { recursive: true });
  }
}, 600_000);

const bytecodeOf = async (entry) => {
  const output = join(app, "out", `${entry}.hbc`);
  await run(
    app,
    ...["env", "EXPO_OFFLINE=1", "EXPO_NO_TELEMETRY=1", `TMPDIR=${inject("home")}`],
    ...[process.execPath, "node_modules/expo/bin/cli", "export:embed", "--platform", "android"],
    ...["--dev", "false", "--bytecode", "--max-workers", "1", "--entry-file", `${entry}.js`],
    // With no map of its own, the bytecode would hold debugging data that a release leaves out.
    ...["--bundle-output", output, "--sourcemap-output", `${output}.map`],
  );
  return (await stat(output)).size;
};

// A screen is bundled without React Native, which saves a minute. That can only add to our bytes,
// as we then pay for the helpers of Babel's that React Native would have brought.
test.each(KINDS.flatMap((kind) => [[kind, "screen"], ...onlyInAll([kind, "app"])]))(
  "on %s, a provider and a query add little to the %s's bytecode",
  async (kind, part) => {
    const without = await bytecodeOf(`${kind}/${part}-by-hand`);
    const added = (await bytecodeOf(`${kind}/${part}`)) - without;
    console.log(`${kind}: ${added} bytes of bytecode added to the ${part}`);
    expect(added).toBeGreaterThan(10_000);
    expect(added).toBeLessThan(LIMIT);
  },
  600_000,
);

test("both apps pass their tests under jest-expo", async () => {
  const cache = `--cacheDirectory=${join(app, ".jest-cache")}`;
  const jest = ["node_modules/jest/bin/jest.js", "--runInBand", "--testTimeout=120000", cache];
  const { ok, output } = await attempt(app, process.execPath, ...jest);
  expect(ok, output).toBe(true);
  expect(output).toMatch(/Tests: +14 passed, 14 total/);
}, 600_000);
