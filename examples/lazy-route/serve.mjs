import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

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

/** Builds the app and serves it on a loopback port, by default a free one. */
export const serveLazyRoute = async (port = 0) => {
  const { outputFiles } = await buildLazyRoute();
  const json = (value) => ["application/json", JSON.stringify(value)];
  const routes = new Map([
    ["/", ["text/html", await readFile(new URL("index.html", import.meta.url))]],
    ...outputFiles.map(({ path, text }) => [`/${basename(path)}`, ["text/javascript", text]]),
    ["/api/stations", json(Object.keys(READINGS))],
    ...Object.entries(READINGS).map(([name, week]) => [`/api/stations/${name}`, json(week)]),
  ]);

  const server = createServer((request, response) => {
    const route = routes.get(request.url.split("?")[0]);
    const [type, body] = route ?? ["text/plain", "Not found"];
    response.writeHead(route ? 200 : 404, { "content-type": `${type}; charset=utf-8` }).end(body);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => new Promise((closed) => server.close(closed).closeAllConnections()),
  };
};
