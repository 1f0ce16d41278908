import { BUNDLES, bundle } from "./bundles.mjs";

await Promise.all(
  Object.entries(BUNDLES).map(([name, recipe]) =>
    bundle(recipe, { write: true, outfile: `.build/size/${name}.js` }),
  ),
);
