// Each behaviour test is written once, and runs on the built library in each of these setups.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { builtLibrary, sourceLibrary } from "./library.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));

// `ui` and `effect` name folders of test/versions. "react-19", "preact-11" and "effect-3" are the
// root's own installs. `programs` is "micro" or "effect", for the entry of that kind. Every UI
// version meets Micro, Effect 3 and Effect 4. The slow *.heavy.test.jsx run once for each runtime.
// `npm test` runs the `quick` setups, which between them run every file, and `test:matrix` the rest.
// In a `named` setup, the helpers of definitions.js make queries and mutations. On React and on
// Preact, each runtime has one setup of that kind and one of the other.
export const MATRIX = [
  { ui: "react-19", programs: "micro", effect: "effect-3", heavy: true, quick: true },
  { ui: "react-19", programs: "micro", effect: "effect-3", strict: true, named: true },
  {
    ui: "react-19",
    programs: "effect",
    effect: "effect-3",
    strict: true,
    named: true,
    quick: true,
  },
  { ui: "react-19", programs: "effect", effect: "effect-4" },
  { ui: "react-18", programs: "micro", effect: "effect-3-oldest", strict: true },
  { ui: "react-18", programs: "effect", effect: "effect-3", heavy: true },
  { ui: "react-18", programs: "effect", effect: "effect-4", strict: true, named: true },
  { ui: "react-oldest", programs: "micro", effect: "effect-3", named: true },
  { ui: "react-oldest", programs: "effect", effect: "effect-3-oldest" },
  { ui: "react-oldest", programs: "effect", effect: "effect-4-oldest", strict: true },
  { ui: "preact-11", programs: "micro", effect: "effect-3", named: true },
  { ui: "preact-11", programs: "effect", effect: "effect-3" },
  { ui: "preact-11", programs: "effect", effect: "effect-4", named: true, quick: true },
  { ui: "preact-10", programs: "micro", effect: "effect-3" },
  { ui: "preact-10", programs: "effect", effect: "effect-3", named: true },
  { ui: "preact-10", programs: "effect", effect: "effect-4", heavy: true },
  { ui: "preact-oldest", programs: "micro", effect: "effect-3-oldest" },
  { ui: "preact-oldest", programs: "effect", effect: "effect-3-oldest" },
  { ui: "preact-oldest", programs: "effect", effect: "effect-4-oldest", named: true },
];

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

export const project = (setup, { onSource = false } = {}) => {
  const { ui, programs, effect, strict = false } = setup;
  const library = ui.startsWith("react") ? "react" : "preact";
  const major = effect.startsWith("effect-4") ? "effect-4" : "effect-3";
  const kind = programs === "micro" ? "micro" : major;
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
      name: [ui, programs === "micro" ? `micro-${effect}` : effect, strict && "strict"]
        .filter(Boolean)
        .join("_"),
      // A file such as forms.react-19.test.jsx or traps.micro.test.jsx runs only where it applies.
      include: [
        "test/behaviour/**/+([^.]).test.jsx",
        ...[library, ui, programs, kind, ...(setup.heavy ? ["heavy"] : [])].map(
          (only) => `test/behaviour/**/*.${only}.test.jsx`,
        ),
      ],
      environment: "happy-dom",
      isolate: false,
      // This only ends a test that hangs. On a busy machine, an import alone can take ten seconds.
      testTimeout: 60_000,
      hookTimeout: 60_000,
      setupFiles: ["test/support/setup.js"],
      provide: { setup: { ...setup, library, kind, strict } },
      server: {
        deps: {
          inline: [/@testing-library\/p?react/, /preact-render-to-string/, /\/dist\/p?react\//],
        },
      },
    },
  };
};
