// Components with no provider share one store for as long as the page lasts, and it remembers its
// resets and invalidations. Tests share the library's modules, so this stands in for a reload.
import { caches } from "#library/cache/cache.js";
import { filesByName } from "#library/cache/query-sites.js";
import { createRootGeneration } from "#library/core/generation.js";
import { PAGE } from "#library/hooks/context.js";

export const reloadPage = () => {
  filesByName.clear();
  // The build shortens the names of the properties below.
  Object.values(caches)[0].clear();
  const [generation, ...addedLater] = Object.keys(PAGE);
  for (const name of addedLater) delete PAGE[name];
  PAGE[generation] = createRootGeneration();
};
