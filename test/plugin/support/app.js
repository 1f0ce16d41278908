import { cp, mkdir, mkdtemp, readFile, realpath, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build } from "esbuild";
import { effectFolder } from "../../../size/bundles.mjs";
import { root, run } from "../../install/support/run.js";

/** A temporary app with a copy of an Effect, which a test may edit. */
export const createApp = async (version) => {
  const folder = await realpath(await mkdtemp(join(tmpdir(), "slim-effect-")));
  await cp(
    join(effectFolder(version), "node_modules/effect"),
    join(folder, "node_modules/effect"),
    {
      recursive: true,
      filter: (path) => !/effect[\\/](src|dist[\\/](cjs|dts))$|\.(map|ts)$/.test(path),
    },
  );

  const write = async (name, text) => {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), text);
  };
  const edit = async (name, change) =>
    write(name, change(await readFile(join(folder, name), "utf8")));
  /** Gives the app a copy of the built library, which a test may edit too. */
  const addLibrary = async () => {
    for (const name of ["dist/react", "dist/plugin", "package.json"]) {
      const copy = join(folder, "node_modules/effect-micro-hooks", name);
      await cp(join(root, name), copy, { recursive: true });
    }
    for (const name of ["acorn", "magic-string", "react", "fast-check", "@standard-schema"]) {
      await symlink(join(root, "node_modules", name), join(folder, "node_modules", name));
    }
  };
  const bundle = async (name, text, options) => {
    await write(name, text);
    const { outputFiles, warnings } = await build({
      absWorkingDir: folder,
      entryPoints: [name],
      // For Effect's own dependencies.
      nodePaths: [effectFolder(version), effectFolder("effect-3")].map((at) =>
        join(at, "node_modules"),
      ),
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      logLevel: "silent",
      ...options,
    });
    return { code: outputFiles[0].text, warnings: warnings.map(({ text }) => text) };
  };
  const execute = async (code) => {
    await write("out.mjs", code);
    return run(folder, process.execPath, "out.mjs");
  };
  return {
    folder,
    write,
    edit,
    addLibrary,
    bundle,
    execute,
    remove: () => rm(folder, { recursive: true }),
  };
};
