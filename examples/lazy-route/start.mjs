import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { fileRoutes, serve } from "../support/http.mjs";

// Sample data: millimetres of rain on each day of a week.
const READINGS = {
  Harbour: [0, 4, 12, 3, 0, 0, 1],
  Moor: [6, 9, 21, 14, 2, 0, 5],
  Orchard: [0, 1, 7, 2, 0, 0, 0],
};

/** Bundles the app in memory. `import()` in main.tsx is where it splits. */
export const buildLazyRoute = () =>
  build({
    absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
    entryPoints: ["main.tsx"],
    outdir: "dist",
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    metafile: true,
    write: false,
  });

/** Builds the app and serves it on a loopback port. */
export const startLazyRoute = async ({ port } = {}) => {
  const { outputFiles } = await buildLazyRoute();
  const files = Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text]));
  files["index.html"] = await readFile(new URL("index.html", import.meta.url));
  const stations = Object.entries(READINGS).map(([name, week]) => [
    `GET /api/stations/${name}`,
    () => week,
  ]);
  const routes = {
    ...fileRoutes(files),
    ...Object.fromEntries(stations),
    "GET /api/stations": () => Object.keys(READINGS),
  };
  const { origin, close } = await serve(routes, { port });
  return { links: { "A Micro shell with a lazy Effect route": `${origin}/` }, close };
};
