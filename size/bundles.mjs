// The bundles that are measured, and how each is built. An app counts Effect too.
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
const PROVIDER_AND_EIGHT = [
  "EffectRuntimeProvider",
  ...HOOKS.filter((hook) => !["useEffectStream", "useEffectRuntime"].includes(hook)),
];

/** Exports that are each measured as an addition to the cache app. */
const SINGLE_IMPORTS = [
  "useAtomSuspense",
  "useAtomStore",
  "HydrationBoundary",
  "streamAtom",
  "storageAtom",
  "keepUnchanged",
  "useIsLoading",
  "useKeepPrevious",
  "useLoadedAt",
  "useOnFailure",
  "fetchJson",
];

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

const BUILDS = {
  plain: { idEnd: "", titleEnd: "" },
  plugin: { idEnd: "-plugin", titleEnd: ", plugin", slim: {} },
  microOnly: { idEnd: "-micro-only", titleEnd: ", microOnly", slim: { microOnly: true } },
};
const { plain, plugin, microOnly } = BUILDS;

const rows = (id, title, recipe, builds = [plain]) =>
  builds.map(({ idEnd, titleEnd, slim }) => [
    id + idEnd,
    { slim, ...recipe, title: title + titleEnd },
  ]);

const everyBuild = Object.values(BUILDS);
const wholeWith = (names) => ({ source: added(names, "whole").source });
const fromInspector = (name) => added(name, "cache", "effect-micro-hooks/inspector");
const WITH_MARKS = {
  ...wholeWith("HydrationBoundary, useMarkCookie"),
  slim: microOnly.slim,
  base: "app-whole-hydration-micro-only",
};
const ON_PREACT = "effect-micro-hooks/compat";

/** By id, in the order of docs/measurements.md, where each has a row under its `title`. */
export const BUNDLES = Object.fromEntries(
  [
    ["app-whole", "Whole app", app("whole"), everyBuild],
    [
      "app-whole-hydration",
      "Whole app with server data",
      wholeWith("HydrationBoundary"),
      [microOnly],
    ],
    ["app-whole-offline", "Whole app with offline work", app("whole-offline"), [microOnly]],
    ["app-whole-atoms", "Whole app on effect atoms", app("whole-atoms"), [microOnly]],
    [
      "app-whole-effect-4",
      "Whole app on Effect 4",
      app("whole-effect", "effect-4"),
      [plain, plugin],
    ],
    ["app-cache", "Cache app", app("cache"), everyBuild],
    ["app-atoms", "Cache app on effect atoms", app("atoms"), everyBuild],
    [
      "app-atoms-effect-4",
      "Cache app on effect atoms and Effect 4",
      app("atoms-effect", "effect-4"),
    ],
    ["app-micro", "Fetch app", app("micro"), everyBuild],
    ["app-barrel", "Fetch app with the barrel import", app("barrel"), everyBuild],
    ["app-effect-4", "Fetch app on Effect 4", app("effect", "effect-4"), [plain, plugin]],
    ["app-widget", "Widget", app("widget"), everyBuild],
    ["readme", "The README's example", README, [plain, microOnly]],
    ...HOOKS.map((hook) => [hook, hook, own([hook])]),
    // The largest hook, on the larger host.
    [
      "useOptimisticEffect-preact",
      "useOptimisticEffect, Preact",
      own(["useOptimisticEffect"], ON_PREACT),
    ],
    ["eight-react", "Provider and eight hooks, React", own(PROVIDER_AND_EIGHT)],
    ["eight-preact", "Provider and eight hooks, Preact", own(PROVIDER_AND_EIGHT, ON_PREACT)],
    ["program-micro", "The fetch app's program alone, on Micro", programAlone("micro", "Micro")],
    [
      "program-effect-4",
      "The fetch app's program alone, on Effect 4",
      programAlone("effect", "Effect", "effect-4"),
    ],

    ["add-mutation", "useAtomMutation", added("useAtomMutation")],
    [
      "add-shared-mutation",
      "mutation and its two hooks",
      added("mutation, useAtomMutation, useMutationCalls"),
    ],
    ["add-infinite", "infiniteQuery and its hook", added("infiniteQuery, useInfiniteAtom")],
    ["add-graph", "atom, atomFamily and effectAtom", added("atom, atomFamily, effectAtom")],
    ["add-two-way", "twoWayQuery and its hook", added("twoWayQuery, useInfiniteAtom")],
    ...SINGLE_IMPORTS.map((name) => [`add-${name}`, name, added(name)]),
    ...["inspect", "mountInspector"].map((name) => [`add-${name}`, name, fromInspector(name)]),
    ...["useFormField", "shadowStyles"].map((name) => [`add-${name}`, name, addedToWidget(name)]),
    ["add-useMarkCookie", "useMarkCookie", WITH_MARKS],
  ].flatMap((row) => rows(...row)),
);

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
