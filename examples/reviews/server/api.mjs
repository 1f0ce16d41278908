import { readJson, serve, startResponse } from "../../support/http.mjs";
import { createCatalog } from "./catalog.mjs";
import { OLDER_REVIEWS } from "./sample-data.mjs";

const viewerRoutes = (catalog, { logged }) => {
  const audiences = new Map();
  return {
    "GET /api/:product/viewers": logged(({ params, response }) => {
      const { id } = catalog.product(params.product);
      const audience = audiences.get(id) ?? new Set();
      const announce = () => {
        for (const viewer of audience) viewer.write(`data: ${audience.size}\n\n`);
      };
      audiences.set(id, audience.add(startResponse(response, "text/event-stream")));
      announce();
      response.on("close", () => {
        audience.delete(response);
        announce();
      });
    }),
  };
};

const visitorOf = (request) => request.headers["x-visitor"];

const apiRoutes = (catalog, { unreliable }, viewersOrigin) => ({
  "GET /api/:product": unreliable(({ params, request }) => ({
    ...catalog.summary(params.product, visitorOf(request)),
    viewersUrl: `${viewersOrigin}/api/${params.product}/viewers`,
  })),
  "GET /api/:product/reviews": unreliable(({ params, url, request }) =>
    catalog.page(params.product, Object.fromEntries(url.searchParams), visitorOf(request)),
  ),
  "POST /api/:product/reviews": unreliable(async ({ params, request }) =>
    catalog.seenBy(visitorOf(request), catalog.post(params.product, await readJson(request))),
  ),
  "GET /api/:product/reviews/:review/likes": unreliable(({ params, request }) =>
    catalog.liked(params.product, params.review, visitorOf(request)),
  ),
  "POST /api/:product/reviews/:review/likes": unreliable(async ({ params, request }) => {
    catalog.like(params.product, params.review, await readJson(request), visitorOf(request));
    return catalog.liked(params.product, params.review, visitorOf(request));
  }),
});

/**
 * Serves `pageRoutes` with the reviews API, which has data of its own, behind `network`'s delay and
 * failures. `allow(origin)` lets the pages of another origin call it too.
 */
export const serveWithApi = async (pageRoutes, network, port) => {
  const catalog = createCatalog(OLDER_REVIEWS);
  const allowedOrigins = new Set();
  // Over HTTP/1.1 a browser opens at most six connections to an origin, and each event stream holds
  // one. On an origin of their own, the streams can never hold up a request to the API.
  const viewers = await serve(viewerRoutes(catalog, network), { allowedOrigins });
  try {
    const routes = { ...apiRoutes(catalog, network, viewers.origin), ...network.routes };
    const app = await serve({ ...routes, ...pageRoutes }, { port, allowedOrigins });
    allowedOrigins.add(app.origin);
    return {
      origin: app.origin,
      allow: (origin) => allowedOrigins.add(origin),
      close: () => Promise.all([app.close(), viewers.close()]),
    };
  } catch (error) {
    await viewers.close();
    throw error;
  }
};
