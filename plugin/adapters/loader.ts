// The loader for webpack, Rspack and Turbopack.
import type { LoaderContext } from "webpack";
import { locate } from "../install.js";
import { DEVELOPMENT_FOR_NEXT, DEVELOPMENT_MODULE } from "../library.js";
import type { Settings } from "../options.js";
import { type Host, rewriteImports, slimModule } from "../transform.js";
import { isExternal } from "./externals.js";
import { checkMark, markInternal, markPlace } from "./marks.js";

type Loader = LoaderContext<Settings & { readonly forNext?: boolean }>;

const hostFor = (loader: Loader, usesMarks: boolean): Host => ({
  async resolve(request) {
    const { context, resourcePath: issuer } = loader;
    const getResolve = loader.getResolve.bind(loader);
    const asked = { context, request, contextInfo: { issuer }, dependencyType: "esm", getResolve };
    // Turbopack has no compiler, and takes none of the options of webpack's resolver.
    const compiler = loader._compiler;
    if (await isExternal(compiler?.options.externals, asked)) return undefined;
    const resolve = getResolve(compiler ? { dependencyType: "esm" } : {});
    // The bundler reports a missing package better than this could.
    return (await resolve(context, request).catch(() => undefined)) || undefined;
  },
  dependOn: (file) => loader.addDependency(file),
  warn: (message) => loader.emitWarning(new Error(message)),
  redirect: usesMarks ? markPlace(loader.resourcePath) : undefined,
});

/** Turbopack gives a loader no file that is imported as text, and the others say so. */
const isText = ({ _module, loaders }: Loader): boolean =>
  !!_module?.type?.startsWith("asset") || loaders.some(({ path }) => path.includes("raw-loader"));

const transform = async (
  loader: Loader,
  code: string,
): Promise<{ code: string; map?: object | undefined } | undefined> => {
  const settings = loader.getOptions();
  const file = loader.resourcePath;
  if (isText(loader)) return undefined;
  if (settings.forNext && DEVELOPMENT_MODULE.test(file)) return { code: DEVELOPMENT_FOR_NEXT };

  const usesMarks = !!settings.forNext && settings.microOnly;
  const host = hostFor(loader, usesMarks);
  const located = locate(file);
  if (!located) return rewriteImports(code, file, settings, host);
  if (!usesMarks) return slimModule(code, file, settings, host);
  checkMark(located, loader.resourceQuery);
  const output = slimModule(code, file, settings, host);
  return { code: markInternal(output?.code ?? code, located), map: output?.map };
};

/** A file that is left alone keeps its bytes, whatever its encoding. */
export const raw = true;

export default function slimEffectLoader(this: Loader, source: Buffer, earlierMap?: never): void {
  const done = this.async();
  transform(this, source.toString()).then((output) => {
    // An earlier loader's map still holds, as rewriting imports moves no line.
    const map = earlierMap ?? (output?.map && { ...output.map });
    done(null, output?.code ?? source, map as never);
  }, done);
}
