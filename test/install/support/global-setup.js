import { mkdtemp, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { APPS, install } from "./apps.js";
import { pack, root } from "./run.js";

/** Packs the built library, and installs the tarball in each app. */
export default async ({ provide }) => {
  const home = await realpath(await mkdtemp(join(tmpdir(), "effect-micro-hooks-")));
  const remove = () => rm(home, { recursive: true, force: true });
  try {
    const tarball = await pack(root, home);
    await Promise.all(APPS.map((app) => install(join(home, app.name), tarball, ...app.packages)));
    provide("home", home);
    provide("tarball", tarball);
  } catch (error) {
    await remove();
    throw error;
  }
  return remove;
};
