import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { bundle } from "../../../examples/support/bundle.mjs";
import { fileRoutes, HttpError, serve } from "../../../examples/support/http.mjs";

const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><div id="app"></div><script type="module" src="/app.js"></script>';

/**
 * Serves the fixture's app for one test. Its page always loads, as if from a service worker.
 *
 * `isCut` makes the API drop each connection. `fate(id)` may give a status to refuse a write with,
 * "lose reply", or a promise of those. `arrived` has each write that got through, repeats included,
 * `rows` each user's list, and `mostAtOnce` the most writes that were ever open together.
 */
export const startServer = async () => {
  const script = await bundle(new URL("app.jsx", import.meta.url), { ui: "react", slim: {} });
  const server = { isCut: false, arrived: [], rows: {}, bodies: {}, loads: 0, mostAtOnce: 0 };
  const rowsOf = (request) => (server.rows[/user=(\w+)/.exec(request.headers.cookie)?.[1]] ??= []);
  let open = 0;

  const { origin, close } = await serve({
    ...fileRoutes({ "index.html": PAGE, ...script }),
    "GET /rows": ({ request, response }) => {
      if (server.isCut) return void response.destroy();
      server.loads++;
      return rowsOf(request);
    },
    "PUT /rows/:id": async ({ request, response, params: { id } }) => {
      if (server.isCut) return void response.destroy();
      server.mostAtOnce = Math.max(server.mostAtOnce, ++open);
      response.once("close", () => open--);
      server.bodies[id] = await buffer(request);
      const fate = await server.fate?.(id);
      if (typeof fate === "number") throw new HttpError(fate, "Refused.");
      server.arrived.push(id);
      if (!rowsOf(request).includes(id)) rowsOf(request).push(id);
      if (fate !== "lose reply") return {};
      // Part of a reply, as a browser itself repeats a request that got none.
      response.writeHead(200, { "content-length": 9 }).write("{", () => response.destroy());
    },
  });
  onTestFinished(close);

  /** Makes the next write hang, and resolves once it has come. */
  server.hangNext = () =>
    new Promise((resolve) => {
      server.fate = () => {
        server.fate = undefined;
        resolve();
        return new Promise(() => {});
      };
    });
  return Object.assign(server, { origin });
};
