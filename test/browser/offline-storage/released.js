import { existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { root, run } from "../../install/support/run.js";

/** Release 0.2.0. */
const COMMIT = "11e4536";
const SOURCES = ["src", "compat", "plugin", "build", "build.mjs", "package.json", "tsconfig.json"];

/** Builds that release from git, by its own script, and gives esbuild's aliases for its entries. */
export const buildReleased = async () => {
  const folder = join(root, ".build/released");
  const dist = join(folder, COMMIT);
  if (!existsSync(dist)) {
    await rm(folder, { recursive: true, force: true });
    await mkdir(folder, { recursive: true });
    const archive = join(folder, "source.tar");
    await run(root, "git", "archive", "--output", archive, COMMIT, ...SOURCES).catch((cause) => {
      throw new Error(`This needs the commit ${COMMIT}. Run git fetch --unshallow.`, { cause });
    });
    await run(folder, "tar", "-xf", archive);
    await run(folder, process.execPath, "build.mjs");
    // Only a whole build gets this name.
    await rename(join(folder, "dist"), dist);
  }
  return {
    "effect-micro-hooks": join(dist, "react/index.js"),
    "effect-micro-hooks/offline": join(dist, "react/offline.js"),
  };
};
