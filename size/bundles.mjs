// Bundles what .size-limit.json measures. size-limit's own bundling would leave out the peers, and
// the whole bundles must count Effect.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { slimEffect } from "effect-micro-hooks/plugin";
import { build } from "esbuild";

export const root = fileURLToPath(new URL("..", import.meta.url));

const HOOKS = [
  "useRunEffect",
  "useEffectResult",
  "useEffectStream",
  "useEffectCallback",
  "useTransitionEffect",
  "useActionStateEffect",
  "useOptimisticEffect",
  "useEffectState",
  "useEffectReducer",
  "useEffectRuntime",
];
const EIGHT = HOOKS.filter((hook) => !["useEffectStream", "useEffectRuntime"].includes(hook));

const own = (names, entry = "effect-micro-hooks") => ({
  source: `export { ${names} } from "${entry}"`,
  external: ["react", "preact", "effect"],
});
const app = (name, effect) => ({ source: `export * from "./apps/${name}"`, effect });
const programAlone = (kind, module, effect) => ({
  source: `export * from "./apps/${kind}-program.js"; export { runFork } from "effect/${module}"`,
  effect,
});

/** `base` names the bundle that it is compared with. */
const added = (names, base = "cache", entry = "effect-micro-hooks") => ({
  source: `${app(base).source}; export { ${names} } from "${entry}"`,
  base: `app-${base}`,
});
const addedToWidget = (names) => added(names, "widget", "effect-micro-hooks/compat/embed");

const [, firstExample] = /```tsx\n(.*?)```/s.exec(readFileSync(join(root, "README.md"), "utf8"));
const README = { source: firstExample };

const withPlugin = (recipe) => ({ ...recipe, slim: {} });
const withMicroOnly = (recipe) => ({ ...recipe, slim: { microOnly: true } });

export const BUNDLES = {
  ...Object.fromEntries(HOOKS.map((hook) => [hook, own([hook])])),
  // The largest hook, on the larger host.
  "useOptimisticEffect-preact": own(["useOptimisticEffect"], "effect-micro-hooks/compat"),
  "eight-react": own(["EffectRuntimeProvider", ...EIGHT]),
  "eight-preact": own(["EffectRuntimeProvider", ...EIGHT], "effect-micro-hooks/compat"),
  "program-micro": programAlone("micro", "Micro"),
  "program-effect-4": programAlone("effect", "Effect", "effect-4"),
  ...Object.fromEntries(
    ["micro", "barrel", "cache", "atoms", "widget", "whole"].flatMap((name) => [
      [`app-${name}`, app(name)],
      [`app-${name}-plugin`, withPlugin(app(name))],
      [`app-${name}-micro-only`, withMicroOnly(app(name))],
    ]),
  ),
  "app-whole-hydration-micro-only": withMicroOnly({
    source: added("HydrationBoundary", "whole").source,
  }),
  "app-whole-offline-micro-only": withMicroOnly(app("whole-offline")),
  "app-whole-atoms-micro-only": withMicroOnly(app("whole-atoms")),
  "app-effect-4": app("effect", "effect-4"),
  "app-effect-4-plugin": withPlugin(app("effect", "effect-4")),
  "app-atoms-effect-4": app("atoms-effect", "effect-4"),
  "app-whole-effect-4": app("whole-effect", "effect-4"),
  "app-whole-effect-4-plugin": withPlugin(app("whole-effect", "effect-4")),
  readme: README,
  "readme-micro-only": withMicroOnly(README),
  "add-mutation": added("useAtomMutation"),
  "add-shared-mutation": added("mutation, useAtomMutation, useMutationCalls"),
  "add-infinite": added("infiniteQuery, useInfiniteAtom"),
  "add-suspense": added("useAtomSuspense"),
  "add-store": added("useAtomStore"),
  "add-graph": added("atom, atomFamily, effectAtom"),
  "add-hydration": added("HydrationBoundary"),
  "add-stream": added("streamAtom"),
  "add-storage": added("storageAtom"),
  "add-unchanged": added("keepUnchanged"),
  "add-loading": added("useIsLoading"),
  "add-http": added("fetchJson"),
  "add-inspect": added("inspect", "cache", "effect-micro-hooks/inspector"),
  "add-panel": added("mountInspector", "cache", "effect-micro-hooks/inspector"),
  "add-form-field": addedToWidget("useFormField"),
  "add-shadow-styles": addedToWidget("shadowStyles"),
};

export const gzipSize = (code) => gzipSync(code, { level: 9 }).length;

/** Where an install of Effect resolves from: a folder of test/versions, or the root. */
export const effectFolder = (version) =>
  version === "effect-3" ? root : join(root, "test/versions", version);

const effectFrom = (version) => ({
  name: "effect-version",
  setup(bundler) {
    const resolveDir = effectFolder(version);
    bundler.onResolve({ filter: /^effect\// }, ({ path, kind, pluginData }) =>
      pluginData ? undefined : bundler.resolve(path, { kind, resolveDir, pluginData: true }),
    );
  },
});

/** `slim` holds the options of the build plugin, if it is to be used. */
export const bundle = ({ source, external = ["react"], effect, slim }, options) =>
  build({
    stdin: { contents: source, resolveDir: join(root, "size"), loader: "tsx" },
    jsx: "automatic",
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: "esm",
    define: { "process.env.NODE_ENV": '"production"' },
    external,
    plugins: [slim && slimEffect.esbuild(slim), effect && effectFrom(effect)].filter(Boolean),
    metafile: true,
    write: false,
    ...options,
  });
