import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "vite";
import { slimEffect } from "../dist/plugin/index.js";
import { bundle, effectFolder, gzipSize, root } from "../size/bundles.mjs";

const MICRO_ONLY = { microOnly: true };

const from = (file, more = "") => `export * from "../${file}"; ${more}`;
const ours = (file, more) => from(`size/apps/${file}`, more);
const peer = (file, more) => from(`bench/apps/${file}`, more);

const OUR_HYDRATION = 'export { HydrationBoundary } from "effect-micro-hooks"';
const TANSTACK_HYDRATION = 'export * from "../bench/apps/tanstack-hydration.js"';
const TANSTACK_OFFLINE = from("bench/apps/tanstack-persist.jsx");

/** Only an app that holds Micro has a use for the plugin. `slim` holds the plugin's options. */
const onMicro = (name, source, isOurs) => ({
  name,
  source,
  isOurs,
  effect: "effect-3",
  slim: MICRO_ONLY,
});
const withoutPlugin = (source) => ({ name: "This library, no plugin", source, isOurs: true });

const besideTanStack = (source, more) => [
  onMicro("This library, `microOnly`", source, true),
  withoutPlugin(source),
  onMicro("TanStack Query running Micro, `microOnly`", peer("whole-tanstack-micro.jsx", more)),
  { name: "TanStack Query, no Effect", source: peer("whole-tanstack.jsx", more) },
];

/** Each app, as each library has it. */
const APPS = {
  "Whole app": [
    ...besideTanStack(ours("whole.jsx")),
    { name: "SWR, no Effect", source: peer("whole-swr.jsx") },
  ],
  "With server data": besideTanStack(ours("whole.jsx", OUR_HYDRATION), TANSTACK_HYDRATION),
  "With offline work": besideTanStack(ours("whole-offline.jsx"), TANSTACK_OFFLINE),
  "Cache app": [
    onMicro("This library, `microOnly`", ours("cache.js"), true),
    withoutPlugin(ours("cache.js")),
    {
      name: "@effect/atom-react on Effect 4, plugin",
      source: peer("atom-react.js"),
      effect: "effect-4",
      slim: {},
    },
    { name: "TanStack Query, no Effect", source: peer("tanstack.js") },
    { name: "SWR, no Effect", source: peer("swr.js") },
    { name: "@nanostores/query, no Effect", source: peer("nanostores.js") },
  ],
  "Fetch app": [
    onMicro("This library, `microOnly`", ours("micro.js"), true),
    withoutPlugin(ours("micro.js")),
    { name: "Hand-written `useEffect`, no Effect", source: peer("by-hand.js") },
  ],
};

const withEsbuild = async (recipe) => gzipSize((await bundle(recipe)).outputFiles[0].contents);

const withVite = async ({ source, effect = "effect-3", slim }) => {
  // Vite takes its input from a file, which is as deep in the project as `bundle`'s source.
  const input = join(root, ".build/bench-entry.js");
  await writeFile(input, source);
  const effectVersion = {
    name: "effect-version",
    enforce: "pre",
    resolveId(id, _importer, options) {
      if (!id.startsWith("effect/")) return;
      return this.resolve(id, join(effectFolder(effect), "package.json"), options);
    },
  };
  const { output } = await build({
    root,
    configFile: false,
    logLevel: "error",
    plugins: [slim && slimEffect.vite(slim), effectVersion],
    build: {
      write: false,
      rolldownOptions: {
        input,
        external: (id) => id === "react" || id.startsWith("react/"),
        preserveEntrySignatures: "strict",
      },
    },
  });
  return gzipSize(output[0].code);
};

export const measureSizes = async () => {
  const sizes = [];
  for (const [app, entrants] of Object.entries(APPS)) {
    for (const one of entrants)
      sizes.push({ ...one, app, esbuild: await withEsbuild(one), vite: await withVite(one) });
  }
  return sizes;
};
