// Each behaviour test is written once, and can run in each of these setups.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { builtLibrary, sourceLibrary } from "./library.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));

// `ui` and `effect` name folders of test/versions. "react-19", "preact-11" and "effect-3" are the
// root's own installs. `programs` is "micro" or "effect", for the entry of that kind. In a `named`
// setup, the helpers of definitions.js make queries and mutations.
// plan.mjs picks from the top, so the order matters: the first eight cover every pair that it asks for.
const IN_CI = [
  { ui: "react-19", programs: "micro", effect: "effect-3" },
  { ui: "preact-11", programs: "effect", effect: "effect-4", named: true },
  { ui: "react-19", programs: "effect", effect: "effect-3", strict: true, named: true },
  { ui: "react-18", programs: "micro", effect: "effect-3-oldest", strict: true, named: true },
  { ui: "react-oldest", programs: "effect", effect: "effect-4-oldest", strict: true },
  { ui: "preact-oldest", programs: "effect", effect: "effect-3-oldest" },
  { ui: "preact-11", programs: "micro", effect: "effect-3", named: true },
  { ui: "preact-10", programs: "micro", effect: "effect-3" },
  // For the files that need React 19.
  { ui: "react-19", programs: "effect", effect: "effect-4" },
];

const OTHERS = [
  { ui: "react-19", programs: "micro", effect: "effect-3", strict: true, named: true },
  { ui: "react-18", programs: "effect", effect: "effect-3" },
  { ui: "react-18", programs: "effect", effect: "effect-4", strict: true, named: true },
  { ui: "react-oldest", programs: "micro", effect: "effect-3", named: true },
  { ui: "react-oldest", programs: "effect", effect: "effect-3-oldest" },
  { ui: "preact-11", programs: "effect", effect: "effect-3" },
  { ui: "preact-10", programs: "effect", effect: "effect-3", named: true },
  { ui: "preact-10", programs: "effect", effect: "effect-4" },
  { ui: "preact-oldest", programs: "micro", effect: "effect-3-oldest" },
  { ui: "preact-oldest", programs: "effect", effect: "effect-4-oldest", named: true },
];

const setupOf = ({ ui, programs, effect, strict = false, named = false }) => ({
  name: [ui, programs === "micro" ? `micro-${effect}` : effect, ...(strict ? ["strict"] : [])].join(
    "_",
  ),
  ui,
  programs,
  effect,
  strict,
  named,
  library: ui.startsWith("react") ? "react" : "preact",
  kind: programs === "micro" ? "micro" : effect.replace("-oldest", ""),
});

/** Each setup loads its libraries anew in every worker, so CI has no more than its pairs need. */
export const CI_SETUPS = IN_CI.map(setupOf);

export const MATRIX = [...CI_SETUPS, ...OTHERS.map(setupOf)];

/** The marks that a file may have to run in a setup, as forms.react-19.test.jsx has "react-19". */
export const marksOf = ({ library, ui, programs, kind }) => [library, ui, programs, kind, "heavy"];

/** Resolves the UI library and Effect as a file in their folders of test/versions would. */
const installedVersions = ({ ui, effect }) => ({
  name: "installed-versions",
  enforce: "pre",
  resolveId(id, _importer, options) {
    const [name] = id.split("/");
    const folder = { effect, react: ui, "react-dom": ui, preact: ui }[name];
    if (typeof folder !== "string") return;
    const importer = join(root, "test/versions", folder, "package.json");
    return this.resolve(id, importer, { ...options, skipSelf: true });
  },
});

/** A vitest project. Unless `files` names some, it has every behaviour file that suits the setup. */
export const project = (setup, { onSource = false, files } = {}) => {
  const { name, library, programs, kind } = setup;
  const modules = join(root, "node_modules");

  return {
    plugins: [installedVersions(setup), (onSource ? sourceLibrary : builtLibrary)(library)],
    oxc: { jsx: { runtime: "automatic", importSource: library, development: false } },
    resolve: {
      alias: {
        "#hooks": programs === "micro" ? "#library/index.js" : "#library/effect.js",
        "#micro-entry": "#library/index.js",
        "#effect-entry": "#library/effect.js",
        "#embed-entry": "#library/embed.js",
        "#offline-entry": "#library/offline.js",
        "#ui": join(root, `test/support/${library}.js`),
        "#programs": join(root, `test/support/${kind}.js`),
        // Their ES builds, inlined below, so that they too get this project's React or Preact.
        "@testing-library/react": join(
          modules,
          "@testing-library/react/dist/@testing-library/react.esm.js",
        ),
        "@testing-library/preact": join(modules, "@testing-library/preact/dist/esm/index.mjs"),
      },
    },
    test: {
      name,
      include: files ?? [
        "test/behaviour/**/+([^.]).test.jsx",
        ...marksOf(setup).map((mark) => `test/behaviour/**/*.${mark}.test.jsx`),
      ],
      environment: "happy-dom",
      isolate: false,
      // This only ends a test that hangs. On a busy machine, an import alone can take ten seconds.
      testTimeout: 60_000,
      hookTimeout: 60_000,
      setupFiles: ["test/support/setup.js"],
      provide: { setup },
      server: {
        deps: {
          inline: [/@testing-library\/p?react/, /preact-render-to-string/, /\/dist\/p?react\//],
        },
      },
    },
  };
};
