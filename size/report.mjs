import { BUNDLES, bundle, gzipSize } from "./bundles.mjs";
import { LIMITS } from "./limits.mjs";

/**
 * Every bundle's name, gzip size and limit, if it has one. One that is another with an import more
 * also has what that `adds`.
 */
export const measureBundles = async () => {
  const bundles = await Promise.all(
    Object.entries(BUNDLES).map(async ([id, recipe]) => {
      const [{ contents }] = (await bundle(recipe)).outputFiles;
      return { name: recipe.title, id, limit: LIMITS[id], bytes: gzipSize(contents) };
    }),
  );
  return bundles.map((one) => {
    const base = bundles.find(({ id }) => id === BUNDLES[one.id].base);
    return base ? { ...one, adds: one.bytes - base.bytes } : one;
  });
};
