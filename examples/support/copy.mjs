// For the examples that are projects of their own, so that they run from the checkout.
import { execFile } from "node:child_process";
import { cp, mkdir, mkdtemp, readFile, rm, symlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const root = fileURLToPath(new URL("../..", import.meta.url));

/**
 * Gives a function that calls `use` with a temporary copy of the folder at a URL. The copy's
 * dependencies are links to the checkout's.
 */
export const inCopyOf = (url) => async (use) => {
  const folder = fileURLToPath(url);
  const copy = await mkdtemp(join(tmpdir(), `${basename(folder)}-`));
  try {
    await cp(folder, copy, {
      recursive: true,
      filter: (path) => path !== join(folder, "node_modules"),
    });
    const manifest = JSON.parse(await readFile(join(folder, "package.json")));
    for (const name of Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })) {
      const link = join(copy, "node_modules", name);
      const target = name === "effect-micro-hooks" ? root : join(root, "node_modules", name);
      await mkdir(dirname(link), { recursive: true });
      await symlink(target, link, "junction");
    }
    return await use(copy);
  } finally {
    await rm(copy, { recursive: true });
  }
};

export const buildWithVite = (cwd) => {
  const env = { ...process.env, NODE_ENV: "production" };
  const vite = ["node_modules/vite/bin/vite.js", "build"];
  return promisify(execFile)(process.execPath, vite, { cwd, env });
};
