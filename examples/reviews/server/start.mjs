import { readFile } from "node:fs/promises";
import { bundle } from "../../support/bundle.mjs";
import { fileRoutes, serve } from "../../support/http.mjs";
import { serveWithApi } from "./api.mjs";
import { createNetwork } from "./network.mjs";

const source = (name) => new URL(`../${name}`, import.meta.url);

const slim = { microOnly: true };

const PAGE_PATHS = { react: "/", preact: "/preact/" };

const pageRoutes = async (ui, development) => {
  const html = await readFile(source("index.html"), "utf8");
  const link = `href="${PAGE_PATHS[ui]}"`;
  const files = {
    "index.html": html.replace(link, `${link} aria-current="page"`),
    ...(await bundle(source("main.tsx"), { ui, development, slim, splitting: true })),
  };
  return fileRoutes(files, PAGE_PATHS[ui]);
};

const widgetRoutes = async (development) => {
  const options = { ui: "preact", development, slim, format: "iife", loader: { ".css": "text" } };
  return fileRoutes(await bundle(source("widget.tsx"), options));
};

/** Serves the reviews page for each UI with its API, and the widget's host page from another origin. */
export const startReviews = async ({ port, development, conditions } = {}) => {
  const network = createNetwork(conditions);
  const hostPage = await readFile(source("host-page.html"), "utf8");
  const routes = {
    ...(await pageRoutes("react", development)),
    ...(await pageRoutes("preact", development)),
    ...(await widgetRoutes(development)),
  };

  const app = await serveWithApi(routes, network, port);
  const host = await serve(
    fileRoutes({ "index.html": hostPage.replace("REVIEWS_ORIGIN", app.origin) }),
  );
  app.allow(host.origin);

  return {
    links: {
      "Reviews on React": app.origin + PAGE_PATHS.react,
      "Reviews on Preact": app.origin + PAGE_PATHS.preact,
      "Reviews as a widget": `${host.origin}/`,
    },
    close: () => Promise.all([app.close(), host.close()]),
    origin: app.origin,
    network,
  };
};
