import { serveWithApi } from "../reviews/server/api.mjs";
import { createNetwork } from "../reviews/server/network.mjs";
import { bundle, loadBundled } from "../support/bundle.mjs";
import { fileRoutes, startResponse } from "../support/http.mjs";

// Slow enough to watch the page stream in.
const DELAY_MS = 700;

/** Serves the server-rendered page for each UI, with the reviews API that both sides load from. */
export const startSsr = async ({ port, development, conditions } = {}) => {
  const network = createNetwork({ delay: DELAY_MS, ...conditions });

  const pageRoutes = async (ui) => {
    const source = (name) => new URL(`${ui}/${name}`, import.meta.url);
    const { render } = await loadBundled(source("server.tsx"), { ui, development });
    return {
      [`GET /${ui}/`]: ({ response }) => render(startResponse(response, "text/html"), origin),
      ...fileRoutes(await bundle(source("client.tsx"), { ui, development }), `/${ui}/`),
    };
  };

  const routes = { ...(await pageRoutes("react")), ...(await pageRoutes("preact")) };
  const { origin, close } = await serveWithApi(routes, network, port);
  const links = {
    "Server rendering on React": `${origin}/react/`,
    "Server rendering on Preact": `${origin}/preact/`,
  };
  return { links, close, network };
};
