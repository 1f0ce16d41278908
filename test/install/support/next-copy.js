import { cp, mkdir, rename, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { root } from "./run.js";

const GENERATED = ["node_modules", ".next", "next-env.d.ts"];

const WITH_CACHE_COMPONENTS = `import example from "./example.config.mjs";
export default { ...example, cacheComponents: true, partialPrefetching: true };`;

const ROUTES = "test/install/next-routes";

/**
 * Lays examples/next out afresh in `folder`, with the routes of test/install/next-routes. With
 * `onlyUncached`, the routes of that name take the place of the example's.
 */
export const copyNextExample = async (folder, { cacheComponents, onlyUncached } = {}) => {
  const copy = (from, to) =>
    cp(join(root, from), join(folder, to), {
      recursive: true,
      filter: (path) => !GENERATED.includes(basename(path)),
    });
  for (const name of ["app", ".next"])
    await rm(join(folder, name), { recursive: true, force: true });
  // Where `CI` is set, Next.js warns of a build that starts with no cache folder.
  await mkdir(join(folder, ".next/cache"), { recursive: true });
  await copy("examples/next", ".");
  if (onlyUncached) {
    await rm(join(folder, "app"), { recursive: true });
    await copy(`${ROUTES}/static/layout.tsx`, "app/layout.tsx");
    return copy(`${ROUTES}/uncached`, "app/uncached");
  }
  for (const name of ["account", "links"]) await copy(`${ROUTES}/${name}`, `app/${name}`);
  if (!cacheComponents) return;

  // The static pages need a root layout of their own, so the example's moves into a route group.
  await rename(join(folder, "app"), join(folder, "shop"));
  await copy(`${ROUTES}/static`, "app/(static)");
  await copy(`${ROUTES}/uncached`, "app/(static)/uncached");
  await rename(join(folder, "shop"), join(folder, "app/(shop)"));
  await rename(join(folder, "next.config.mjs"), join(folder, "example.config.mjs"));
  await writeFile(join(folder, "next.config.mjs"), WITH_CACHE_COMPONENTS);
};
