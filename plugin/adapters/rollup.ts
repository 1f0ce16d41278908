import type { Plugin, PluginContext } from "rollup";
import { fileError, importError } from "../guard.js";
import { COMPILED_SCRIPT, EFFECT_PATH, MENTIONS_EFFECT } from "../imports.js";
import { EFFECT_FILE } from "../install.js";
import { isHarmlessWarning } from "../library.js";
import { NAME, type Settings } from "../options.js";
import { type Host, rewriteImports, slimModule } from "../transform.js";

const hostFor = (context: PluginContext, id: string): Host => ({
  importer: () => context.getModuleInfo(id)?.importers[0],
  async resolve(path) {
    const resolved = await context.resolve(path, id);
    return resolved?.external ? undefined : resolved?.id;
  },
  dependOn: (file) => context.addWatchFile(file),
  warn: (message) => context.warn(message),
});

/** It watches paths resolve, as by then a compiler has removed the imports that only types use. */
const guard: Plugin = {
  name: `${NAME}:guard`,
  resolveId: {
    order: "pre",
    filter: { id: EFFECT_PATH },
    handler(path, importer) {
      const error = importError(path, importer);
      if (error) throw error;
    },
  },
  // Only the finished graph shows externals, and where aliases have led.
  buildEnd(failure) {
    if (failure) return;
    for (const importer of this.getModuleIds()) {
      const { importedIds = [], dynamicallyImportedIds = [] } = this.getModuleInfo(importer) ?? {};
      for (const id of [...importedIds, ...dynamicallyImportedIds]) {
        const error = importError(id, importer) ?? fileError(id, importer);
        if (error) throw error;
      }
    }
  },
};

/** The filters only save time. Each handler checks again, as older releases ignore filters. */
export const forRollup = (settings: Settings): Plugin[] => [
  {
    name: `${NAME}:modules`,
    onLog: (_, log) => !isHarmlessWarning(log),
    // Rollup's cache knows neither the settings nor the other files that decided a result.
    shouldTransformCachedModule: ({ id, code }) =>
      EFFECT_FILE.test(id) || MENTIONS_EFFECT.test(code) || null,
    transform: {
      order: "pre",
      filter: { id: EFFECT_FILE },
      handler(code, id) {
        return slimModule(code, id, settings, hostFor(this, id));
      },
    },
  },
  {
    name: `${NAME}:imports`,
    transform: {
      // By then TypeScript has been compiled, and a file that is imported as text is a string.
      order: "post",
      filter: { id: COMPILED_SCRIPT, code: MENTIONS_EFFECT },
      handler(code, id) {
        return COMPILED_SCRIPT.test(id)
          ? rewriteImports(code, id, settings, hostFor(this, id))
          : undefined;
      },
    },
  },
  ...(settings.microOnly ? [guard] : []),
];
