// Runs this example from the checkout, without an install. A copy of the example does not need it.
import { buildFiles, serveApp } from "../support/built-app.mjs";
import { inCopyOf } from "../support/copy.mjs";
import { createApi } from "./server/api.js";

export const inCopy = inCopyOf(new URL(".", import.meta.url));

export const buildOffline = () => inCopy(buildFiles);

/** Serves the app and its API on a loopback port. `files` is an earlier build, if there is one. */
export const startOffline = async ({ port = 0, files } = {}) => {
  const api = createApi();
  const { origin, close } = await serveApp(api.app, files ?? (await buildOffline()), port);
  return { ...api, origin, close, links: { "Site jobs, which works offline": `${origin}/` } };
};
