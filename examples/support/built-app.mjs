// Builds an example with Vite, and serves it from memory beside its API.
import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join, relative, sep } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { buildWithVite } from "./copy.mjs";

/** Builds the app in `folder`, and gives each file's bytes by its path on the server. */
export const buildFiles = async (folder) => {
  await buildWithVite(folder);
  const dist = join(folder, "dist");
  const files = new Map();
  for (const entry of await readdir(dist, { recursive: true, withFileTypes: true })) {
    if (!entry.isFile()) continue;
    const file = join(entry.parentPath, entry.name);
    files.set(`/${relative(dist, file).replaceAll(sep, "/")}`, await readFile(file));
  }
  return files;
};

/** Serves the Hono app `api`, and `files` at every other path, on a loopback port. */
export const serveApp = async (api, files, port) => {
  const app = new Hono().route("/", api).get("*", (c) => {
    const path = c.req.path === "/" ? "/index.html" : c.req.path;
    if (!files.has(path)) return c.notFound();
    return c.body(files.get(path), 200, { "content-type": getMimeType(path) });
  });
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    dropConnections: () => server.closeAllConnections(),
    close: () => {
      server.close().closeAllConnections();
      return once(server, "close");
    },
  };
};
