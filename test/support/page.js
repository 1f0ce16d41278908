// Components with no provider share one store for as long as the page lasts, and it remembers its
// resets and invalidations. Tests share the library's modules, so this stands in for a reload.
import { filesByName } from "#library/cache/query-sites.js";
import { createRootGeneration } from "#library/core/generation.js";
import { PAGE } from "#library/hooks/context.js";

export const reloadPage = () => {
  filesByName.clear();
  // The build shortens these names.
  const [generation, ...addedLater] = Object.keys(PAGE);
  for (const name of addedLater) delete PAGE[name];
  PAGE[generation] = createRootGeneration();
};
