import { getRequestListener } from "@hono/node-server";
import { slimEffect } from "effect-micro-hooks/plugin";
import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { createApi } from "./server/api.js";

/** Serves the sample API beside the app, under `vite` and `vite preview`. */
const serveApi = ({ middlewares }) => {
  const listener = getRequestListener(createApi().app.fetch);
  middlewares.use((request, response, next) =>
    request.url.startsWith("/api/") ? listener(request, response) : next(),
  );
};

export default defineConfig({
  plugins: [
    slimEffect.vite({ microOnly: true }),
    // The service worker keeps the app's own files. It must not keep the API's replies, which
    // belong to one account: OfflineBoundary does that.
    VitePWA({
      workbox: { clientsClaim: true, navigateFallbackDenylist: [/^\/api\//] },
      includeAssets: ["icon.svg"],
      manifest: {
        name: "Site jobs",
        short_name: "Jobs",
        description: "A crew's jobs, with or without a connection.",
        theme_color: "#14532d",
        background_color: "#f5f4ef",
        icons: [
          { src: "icon-192.png", sizes: "192x192", type: "image/png" },
          { src: "icon-512.png", sizes: "512x512", type: "image/png" },
        ],
      },
    }),
    { name: "sample-api", configureServer: serveApi, configurePreviewServer: serveApi },
  ],
});
