import { bundle } from "../../../examples/support/bundle.mjs";
import { fileRoutes, HttpError, serve, startResponse } from "../../../examples/support/http.mjs";

/**
 * Serves the app. Its page and `/me` always load, as if from a service worker. `signedIn` stands for
 * the device's cookie, which a killed browser might not have saved.
 *
 * `named` has each write's id with the user that its request named, and `arrived` the ids that got
 * past the network and the check of the user, repeats included. An id with "refused" in it gets 422.
 */
export const startServer = async () => {
  const script = await bundle(new URL("app.jsx", import.meta.url), { ui: "react", slim: {} });
  const rows = {};
  const hanging = [];
  let network = "working";
  const server = {
    signedIn: "ann",
    named: [],
    arrived: [],
    rowsOf: (user) => (rows[user] ??= []),
    setNetwork: (next) => {
      network = next;
      for (const response of hanging.splice(0)) response.destroy();
    },
  };

  const overNetwork =
    (route) =>
    ({ request, response, params: { id } }) => {
      const user = request.headers["x-user"];
      if (id) server.named.push([id, user]);
      if (network === "cut") return void response.destroy();
      if (network === "down") throw new HttpError(503, "Down.");
      if (user !== String(server.signedIn)) throw new HttpError(401, "Another user.");
      const reply = route(user, id);
      if (network === "working") return reply;
      if (network === "hanging") return void hanging.push(response);
      // Part of a reply, as a browser itself repeats a request that got none.
      response.writeHead(200, { "content-length": 9 }).write("{", () => response.destroy());
    };

  const { origin, close } = await serve({
    ...fileRoutes(script),
    "GET /": ({ response }) =>
      void startResponse(response, "text/html").end(`<!doctype html>
        <link rel="icon" href="data:,"><div id="app"></div>
        <script>signedIn = ${JSON.stringify(server.signedIn)}</script>
        <script type="module" src="/app.js"></script>`),
    "GET /me": () => ({ user: server.signedIn }),
    "GET /clear": ({ response }) => {
      response.setHeader("clear-site-data", '"storage"');
      return {};
    },
    "GET /rows": overNetwork(server.rowsOf),
    "PUT /rows/:id": overNetwork((user, id) => {
      server.arrived.push(id);
      if (id.includes("refused")) throw new HttpError(422, "Refused.");
      if (!server.rowsOf(user).includes(id)) server.rowsOf(user).push(id);
      return {};
    }),
  });
  return Object.assign(server, { origin, close });
};
