// An installed copy of Effect: where it is, and what its files say.
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute } from "node:path";

/** Effect 3 has its modules in dist/esm and dist/cjs, and Effect 4 in dist. */
export const EFFECT_FILE =
  /^(.*[\\/]node_modules[\\/]effect)[\\/]dist[\\/](?:(esm|cjs)[\\/])?([^?]+)\.js(?:\?.*)?$/;

export interface Install {
  /** The folder of its ES modules. */
  readonly modules: string;
  readonly major: 3 | 4;
}

const installAt = (folder: string, major: 3 | 4): Install => ({
  modules: `${folder.replaceAll("\\", "/")}/dist${major === 3 ? "/esm" : ""}`,
  major,
});

export interface Located {
  readonly install: Install;
  /** Such as "internal/option". */
  readonly name: string;
  readonly isCommonJs: boolean;
}

/** Where a bundler's module is in Effect, if it is one of Effect's. */
export const locate = (id = ""): Located | undefined => {
  const [, folder, format, name] = EFFECT_FILE.exec(id) ?? [];
  // Rollup's plugins put a null character before the name of a stand-in for a module.
  if (!folder || !name || id.startsWith("\0")) return undefined;
  const install = installAt(folder, format ? 3 : 4);
  return { install, name: name.replaceAll("\\", "/"), isCommonJs: format === "cjs" };
};

/** The install that `import "effect"` means to Node.js in the given file. */
export const installFor = (importer: string): Install | undefined => {
  try {
    const from = isAbsolute(importer) ? importer : `${process.cwd()}/`;
    const manifest = createRequire(from).resolve("effect/package.json");
    const { version } = JSON.parse(readFileSync(manifest, "utf8")) as { version: string };
    return installAt(dirname(manifest), version.startsWith("3.") ? 3 : 4);
  } catch {
    // The bundler reports a missing package better than this could.
    return undefined;
  }
};

export const moduleFile = ({ modules }: Install, name: string): string => `${modules}/${name}.js`;

/**
 * Gives what `compute` makes of a module's text, which is empty if the install has no such module.
 * It computes again when the file changes, as a bundler may rebuild in the same process.
 */
export const perModule = <T>(
  compute: (code: string) => T,
): ((install: Install, name: string) => T) => {
  const known = new Map<string, { stamp: string; result: T }>();
  return (install, name) => {
    const file = moduleFile(install, name);
    const stats = statSync(file, { throwIfNoEntry: false });
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
    let entry = known.get(file);
    if (entry?.stamp !== stamp) {
      entry = { stamp, result: compute(stats ? readFileSync(file, "utf8") : "") };
      known.set(file, entry);
    }
    return entry.result;
  };
};
