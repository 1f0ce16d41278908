// Runs this example from the checkout. A copy of the example does not need this file.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { cp, mkdir, mkdtemp, readdir, readFile, rename, rm, symlink } from "node:fs/promises";
import { createServer } from "node:http";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { loadBundled } from "../support/bundle.mjs";
import { buildWithVite, inCopyOf } from "../support/copy.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));
const manifestIn = async (folder) => JSON.parse(await readFile(join(folder, "package.json")));

/** The checkout lacks only the virtual list. This installs it once, and gives its scope's folder. */
const installVirtualList = async (version) => {
  const folder = join(root, "node_modules/.cache", `react-virtual-${version}`);
  if (existsSync(folder)) return folder;
  await mkdir(dirname(folder), { recursive: true });
  // Two processes may do this at once. Each installs apart, and the first to finish is kept.
  const prefix = await mkdtemp(`${folder}-`);
  try {
    const flags = ["--no-save", "--legacy-peer-deps", "--prefer-offline", "--no-audit"];
    const args = ["install", "--prefix", prefix, ...flags, `@tanstack/react-virtual@${version}`];
    await promisify(execFile)("npm", args);
    await rename(join(prefix, "node_modules/@tanstack"), folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(prefix, { recursive: true });
  }
  return folder;
};

/** Calls `use` with a temporary copy of the example, which has its dependencies. */
export const inCopy = (use) =>
  inCopyOf(new URL(".", import.meta.url))(async (copy) => {
    const installed = (name) => join(copy, "node_modules", name);
    const { dependencies } = await manifestIn(copy);
    for (const name of ["@tanstack", "effect", "effect-micro-hooks"]) {
      await rm(installed(name), { recursive: true });
    }
    const tanstack = await installVirtualList(dependencies["@tanstack/react-virtual"]);
    await cp(tanstack, installed("@tanstack"), { recursive: true });
    const effect4 = join(root, "test/versions/effect-4/node_modules/effect");
    await symlink(effect4, installed("effect"), "junction");
    // Through a link, the library would find the checkout's own Effect, which is version 3.
    for (const name of ["package.json", "dist"]) {
      await cp(join(root, name), join(installed("effect-micro-hooks"), name), { recursive: true });
    }
    for (const name of Object.keys((await manifestIn(root)).dependencies)) {
      await symlink(join(root, "node_modules", name), installed(name), "junction");
    }
    return use(copy);
  });

/** Gives the app's `files`, by their paths on the server, and the RPC server's `createServer`. */
export const buildChat = () =>
  inCopy(async (copy) => {
    await buildWithVite(copy);
    const dist = join(copy, "dist");
    const files = new Map();
    for (const entry of await readdir(dist, { recursive: true, withFileTypes: true })) {
      if (!entry.isFile()) continue;
      const file = join(entry.parentPath, entry.name);
      files.set(`/${relative(dist, file).replaceAll(sep, "/")}`, await readFile(file));
    }
    const server = await loadBundled(pathToFileURL(join(copy, "server/server.ts")), {
      ui: "react",
    });
    return { files, createServer: server.createServer };
  });

/**
 * Serves the app and its RPC server on a loopback port. `built` is an earlier build, if there is
 * one, and `intercept(request, handler)` stands between the browser and the RPC server.
 */
export const startChat = async ({ port = 0, built, isQuiet, intercept } = {}) => {
  const { files, ...code } = built ?? (await buildChat());
  const rpc = code.createServer({ isQuiet });
  const app = new Hono()
    .post("/rpc/*", ({ req }) => intercept?.(req.raw, rpc.handler) ?? rpc.handler(req.raw))
    .get("*", (c) => {
      const path = c.req.path === "/" ? "/index.html" : c.req.path;
      if (!files.has(path)) return c.notFound();
      return c.body(files.get(path), 200, { "content-type": getMimeType(path) });
    });
  const server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
  await once(server.listen(port, "127.0.0.1"), "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    ...rpc,
    origin,
    links: { "A chat on Effect 4": `${origin}/` },
    dropConnections: () => server.closeAllConnections(),
    close: () => {
      server.close().closeAllConnections();
      return Promise.all([once(server, "close"), rpc.dispose()]);
    },
  };
};
