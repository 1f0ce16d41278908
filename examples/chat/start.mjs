// Runs this example from the checkout, without an install. A copy of the example does not need it.
import { cp, readFile, rm, symlink } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Hono } from "hono";
import { buildFiles, serveApp } from "../support/built-app.mjs";
import { loadBundled } from "../support/bundle.mjs";
import { inCopyOf } from "../support/copy.mjs";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Calls `use` with a temporary copy of the example, which has its dependencies and Effect 4. */
export const inCopy = (use) =>
  inCopyOf(new URL(".", import.meta.url))(async (copy) => {
    const installed = (name) => join(copy, "node_modules", name);
    for (const name of ["effect", "effect-micro-hooks"]) await rm(installed(name));
    const effect4 = join(root, "test/versions/effect-4/node_modules/effect");
    await symlink(effect4, installed("effect"), "junction");
    // Through a link, the library would find the checkout's own Effect, which is version 3.
    for (const name of ["package.json", "dist"]) {
      await cp(join(root, name), join(installed("effect-micro-hooks"), name), { recursive: true });
    }
    const { dependencies } = JSON.parse(await readFile(join(root, "package.json")));
    for (const name of Object.keys(dependencies)) {
      await symlink(join(root, "node_modules", name), installed(name), "junction");
    }
    return use(copy);
  });

/** Gives the app's `files`, and the RPC server's `createServer`. */
export const buildChat = () =>
  inCopy(async (copy) => {
    const entry = pathToFileURL(join(copy, "server/server.ts"));
    const { createServer } = await loadBundled(entry, { ui: "react" });
    return { files: await buildFiles(copy), createServer };
  });

/**
 * Serves the app and its RPC server on a loopback port. `built` is an earlier build, if there is
 * one, and `intercept(request, handler)` stands between the browser and the RPC server.
 */
export const startChat = async ({ port = 0, built, isQuiet, intercept } = {}) => {
  const { files, createServer } = built ?? (await buildChat());
  const rpc = createServer({ isQuiet });
  const answer = ({ req }) => intercept?.(req.raw, rpc.handler) ?? rpc.handler(req.raw);
  const server = await serveApp(new Hono().post("/rpc", answer), files, port);
  return {
    ...rpc,
    ...server,
    links: { "A chat on Effect 4": `${server.origin}/` },
    close: () => Promise.all([server.close(), rpc.dispose()]),
  };
};
