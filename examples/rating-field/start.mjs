// Runs this example from the checkout, without an install. A copy of the example does not need it.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { buildWithVite, inCopyOf } from "../support/copy.mjs";
import { fileRoutes, serve } from "../support/http.mjs";

const FILES = ["index.html", "page.css", "page.js", "rating-field.js"];

export const inCopy = inCopyOf(new URL(".", import.meta.url));

const build = async (cwd) => {
  await buildWithVite(cwd);
  const read = (name) => readFile(join(cwd, "dist", name));
  const files = await Promise.all(FILES.map(async (name) => [name, await read(name)]));
  const ratings = JSON.parse(await read("ratings/kettle.json"));
  return { ...fileRoutes(Object.fromEntries(files)), "GET /ratings/kettle.json": () => ratings };
};

/** Builds the widget with Vite, and serves it with its host page on a loopback port. */
export const startRatingField = async ({ port } = {}) => {
  const { origin, close } = await serve(await inCopy(build), { port });
  return { links: { "A rating field in a page's form": `${origin}/` }, close };
};
