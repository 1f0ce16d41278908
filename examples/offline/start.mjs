// Runs this example from the checkout, without an install. A copy of the example does not need it.
import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join, relative, sep } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { buildWithVite, inCopyOf } from "../support/copy.mjs";
import { createApi } from "./server/api.js";

export const inCopy = inCopyOf(new URL(".", import.meta.url));

/** Builds the app with Vite, and gives each file's bytes by its path on the server. */
export const buildOffline = () =>
  inCopy(async (copy) => {
    await buildWithVite(copy);
    const dist = join(copy, "dist");
    const files = new Map();
    for (const entry of await readdir(dist, { recursive: true, withFileTypes: true })) {
      if (!entry.isFile()) continue;
      const file = join(entry.parentPath, entry.name);
      files.set(`/${relative(dist, file).replaceAll(sep, "/")}`, await readFile(file));
    }
    return files;
  });

/** Serves the app and its API on a loopback port. `files` is an earlier build, if there is one. */
export const startOffline = async ({ port = 0, files } = {}) => {
  const built = files ?? (await buildOffline());
  const api = createApi();
  const app = new Hono().route("/", api.app).get("*", (c) => {
    const path = c.req.path === "/" ? "/index.html" : c.req.path;
    if (!built.has(path)) return c.notFound();
    return c.body(built.get(path), 200, { "content-type": getMimeType(path) });
  });
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  await once(server.listen(port, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    ...api,
    origin,
    links: { "Site jobs, which works offline": `${origin}/` },
    close: () => {
      server.close().closeAllConnections();
      return once(server, "close");
    },
  };
};
