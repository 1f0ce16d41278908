import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { slimEffect } from "effect-micro-hooks/plugin";
import { build } from "esbuild";

const TSCONFIGS = {
  react: new URL("../tsconfig.json", import.meta.url),
  preact: new URL("../tsconfig.preact.json", import.meta.url),
};

// Only a source that serves both UIs needs this. A Preact app imports from /compat itself.
const preactEntry = {
  name: "preact-entry",
  setup({ onResolve, resolve }) {
    onResolve({ filter: /^effect-micro-hooks(\/inspector)?$/ }, ({ path, kind, resolveDir }) =>
      resolve(path.replace("hooks", "hooks/compat"), { kind, resolveDir }),
    );
  },
};

const buildInMemory = async (entry, { ui, development = false, slim, ...options }) => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    tsconfig: fileURLToPath(TSCONFIGS[ui]),
    plugins: [slim && slimEffect.esbuild(slim), ui === "preact" && preactEntry].filter(Boolean),
    define: { "process.env.NODE_ENV": development ? '"development"' : '"production"' },
    minify: !development,
    bundle: true,
    format: "esm",
    target: "es2022",
    outdir: "out",
    write: false,
    ...options,
  });
  return Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text]));
};

const bundles = new Map();

/**
 * Bundles the file at the URL `entry` in memory, and gives each output's text by its name. The
 * UI's tsconfig picks the JSX runtime and `#ui`. `slim` turns the build plugin on, with those
 * options. Other options go to esbuild, and must be JSON: a process builds each bundle only once.
 */
export const bundle = (entry, options) => {
  const key = JSON.stringify([entry, options]);
  if (!bundles.has(key)) bundles.set(key, buildInMemory(entry, options));
  return bundles.get(key);
};

/** Bundles the file at the URL `entry` for Node.js, which cannot run TSX, and gives its exports. */
export const loadBundled = async (entry, options) => {
  const files = await bundle(entry, { ...options, platform: "node", format: "cjs", minify: false });
  const folder = await mkdtemp(join(tmpdir(), "effect-micro-hooks-"));
  try {
    const file = join(folder, "server.cjs");
    await writeFile(file, Object.values(files)[0]);
    return createRequire(import.meta.url)(file);
  } finally {
    await rm(folder, { recursive: true });
  }
};
