// The install commands of the README and of docs/install.md, run as they are written.
import { readFileSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { beforeAll, expect, inject, test } from "vitest";
import { onlyInAll } from "../support/tiers.mjs";
import { copyApp, install, pinned, USES } from "./support/apps.js";
import { root, run } from "./support/run.js";

const home = join(inject("home"), "managers");
const clone = join(home, "clone");
const node = process.execPath;
const tool = (path) => join(home, "tools/node_modules", path);

/** `start` runs the manager, and `runs` runs a script of the app where Node.js alone cannot. */
const MANAGERS = {
  npm: { start: ["npm"] },
  "npm 12": { from: "npm@12.2.3", start: [node, tool("npm-12/bin/npm-cli.js")] },
  "pnpm 10": { from: "pnpm@10.34.10", start: [node, tool("pnpm-10/bin/pnpm.cjs")] },
  "pnpm 12": { from: "pnpm@12.31.0", start: [tool("pnpm-12/pnpm")] },
  "yarn 1": { from: "yarn@1.22.22", start: [node, tool("yarn-1/bin/yarn.js")] },
  "yarn 4": {
    from: "@yarnpkg/cli-dist@4.19.0",
    start: [node, tool("yarn-4/bin/yarn.js")],
    runs: [node, tool("yarn-4/bin/yarn.js"), "node"],
  },
};

const commandsIn = (page) =>
  readFileSync(join(root, page), "utf8").match(/^(npm install|pnpm add|yarn add) .*/gm);
const COMMANDS = commandsIn("docs/install.md");

// CI has the latest pnpm and Yarn, as every other install test uses npm. An install from git brings
// every development dependency, and then builds and packs the library, as CI has done for the tarball.
const CASES = [
  ...["pnpm 12", "yarn 4", ...onlyInAll("npm", "npm 12", "pnpm 10", "yarn 1")].map((name) => [
    name,
    ".tgz",
  ]),
  ...onlyInAll("pnpm 10", "npm 12", "yarn 1").map((name) => [name, "git+file"]),
];

let commit;
beforeAll(async () => {
  const packages = Object.entries(MANAGERS).flatMap(([name, { from }]) =>
    from && CASES.some(([used]) => used === name) ? `${name.replace(" ", "-")}@npm:${from}` : [],
  );
  await install(join(home, "tools"), ...packages);
  // The clone has no dist, so an install from it works only if the manager builds it.
  await run(root, "git", "clone", "--quiet", root, clone);
  commit = await run(clone, "git", "rev-parse", "HEAD");
});

test("the README gives one of those commands, and both name the tarball that npm packs", () => {
  const [first] = commandsIn("README.md");
  expect(COMMANDS).toContain(first);
  expect(new Set(COMMANDS.join().match(/[\w.-]+\.tgz/g))).toEqual(
    new Set([basename(inject("tarball"))]),
  );
});

test.each(CASES)(
  "%s installs from %s, and the entries and the plugin run",
  async (name, source) => {
    const { start, runs = [node] } = MANAGERS[name];
    const app = join(home, `${name}-${source}`.replace(/\W+/g, "-"));
    await mkdir(app);
    await writeFile(join(app, "package.json"), '{ "private": true, "type": "module" }');

    const [program] = name.split(" ");
    const [, ...words] = COMMANDS.find((line) => line.startsWith(program) && line.includes(source))
      .split(" ")
      .map((word) =>
        word
          .replace("/path/to/clone", source === ".tgz" ? dirname(inject("tarball")) : clone)
          .replace("COMMIT", commit),
      );
    const peers = pinned("react", "react-dom", "preact", "happy-dom");
    // Where CI is set, Yarn 4 would refuse to write a lockfile.
    await run(app, "env", "YARN_ENABLE_IMMUTABLE_INSTALLS=false", ...start, ...words, ...peers);

    for (const use of USES.filter(({ major }) => major === 3)) {
      const smoke = await copyApp("smoke", join(app, `${use.ui}-${use.kind}`), use);
      expect(await run(smoke, ...runs, "main.js")).toBe("Hello, widget");
    }
    await writeFile(
      join(app, "config.js"),
      `import { withSlimEffect } from "effect-micro-hooks/plugin";
      console.log(Object.keys(withSlimEffect({})).join());`,
    );
    expect(await run(app, ...runs, "config.js")).toBe("turbopack,webpack");
  },
  1_200_000,
);
