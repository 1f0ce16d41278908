// The loader for Next.js. Turbopack takes no plugins, so the guard cannot watch paths resolve. Nor
// may it refuse what a file's text imports: Next.js has yet to strip server actions, server props
// and types. So it marks each refused path with a query, and fails if a marked module is loaded.
import { dirname, relative } from "node:path";
import { isRefused, refusal } from "./guard.js";
import { EFFECT_PATH, MENTIONS_EFFECT } from "./imports.js";
import { locate } from "./install.js";
import { DEVELOPMENT_FOR_NEXT, DEVELOPMENT_MODULE } from "./library.js";
import type { Settings } from "./options.js";
import { type Output, type Redirect, rewriteImports, slimModule } from "./transform.js";

interface LoaderContext {
  readonly resourcePath: string;
  readonly resourceQuery?: string;
  getOptions(): Settings;
  emitWarning(warning: Error): void;
  callback(error: null, code: string, map?: unknown): void;
}

/** The marked path is relative, as a package's `exports` match no path with a query. */
const markRefused =
  (importer: string): Redirect =>
  (path, { modules }, place) => {
    if (!isRefused(path)) return path;
    const file = `${modules}/${path.replace(EFFECT_PATH, "") || "index"}.js`;
    const query = new URLSearchParams({ refused: path, place });
    return `./${relative(dirname(importer), file).replaceAll("\\", "/")}?${query}`;
  };

const transform = (loader: LoaderContext, code: string): Output | undefined => {
  const settings = loader.getOptions();
  const file = loader.resourcePath;
  const query = new URLSearchParams(loader.resourceQuery);
  const refused = query.get("refused");
  if (locate(file)) {
    if (refused) throw refusal(refused, query.get("place") ?? undefined);
    return slimModule(code, file, settings, (message) => loader.emitWarning(new Error(message)));
  }
  if (!MENTIONS_EFFECT.test(code)) return undefined;
  return rewriteImports(code, file, settings, settings.microOnly ? markRefused(file) : undefined);
};

export default function slimEffectLoader(this: LoaderContext, code: string, map?: unknown): void {
  if (DEVELOPMENT_MODULE.test(this.resourcePath)) {
    this.callback(null, DEVELOPMENT_FOR_NEXT);
    return;
  }
  const output = transform(this, code);
  this.callback(null, output?.code ?? code, output ? { ...output.map } : map);
}
