// The guard for Next.js. Turbopack takes no plugins, so the guard cannot watch paths resolve. Nor
// may it refuse what a file's text imports: Next.js has yet to strip server actions, server props
// and types. So Effect's imports of its own modules get a mark, and a refused module that is loaded
// without that mark fails the build. An app's import gets a mark too, to give the error its place.
import { dirname, posix, relative } from "node:path";
import { isRefused, pathOf, refusal } from "../guard.js";
import { EFFECT_PATH } from "../imports.js";
import { installFor, type Located, moduleFile } from "../install.js";

const INTERNAL = "slim-effect-internal";

/** Each marked path is relative, as a package's `exports` match no path with a query. */
const relativePath = (from: string, to: string): string =>
  `./${relative(dirname(from), to).replaceAll("\\", "/")}`;

export const markPlace =
  (importer: string) =>
  (path: string, place: string): string => {
    const install = isRefused(path) && installFor(importer);
    if (!install) return path;
    const file = moduleFile(install, path.replace(EFFECT_PATH, "") || "index");
    return `${relativePath(importer, file)}?${new URLSearchParams({ place })}`;
  };

/** Some releases of Effect import their own modules by the package's name. */
const OWN_IMPORT = /(?<=from "|require\(")(?:(\.[^"]+)\.js|effect\/(\w+))(?=")/g;

export const markInternal = (code: string, { name }: Located): string =>
  code.replace(OWN_IMPORT, (path, relativeName?: string, publicName?: string) => {
    const imported = publicName ?? posix.join(posix.dirname(name), relativeName ?? "");
    if (!isRefused(`effect/${imported}`)) return path;
    return `${relativePath(`/${name}`, `/${imported}`)}.js?${INTERNAL}`;
  });

export const checkMark = (located: Located, query: string): void => {
  const marks = new URLSearchParams(query);
  if (marks.has(INTERNAL) || !isRefused(pathOf(located))) return;
  throw refusal(pathOf(located), marks.get("place") ?? undefined);
};
