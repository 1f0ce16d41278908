import { getRequestListener } from "@hono/node-server";
import { slimEffect } from "effect-micro-hooks/plugin";
import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { createServer } from "./server/server.ts";

/** Serves the RPC server beside the app, under `vite` and `vite preview`. */
const serveRpc = ({ middlewares }) => {
  const listener = getRequestListener(createServer().handler);
  middlewares.use((request, response, next) =>
    request.url.startsWith("/rpc") ? listener(request, response) : next(),
  );
};

export default defineConfig({
  plugins: [
    slimEffect.vite(),
    // The service worker keeps the app's files, so that it opens with no network.
    VitePWA({ workbox: { clientsClaim: true }, includeAssets: ["icon.svg"], manifest: false }),
    { name: "rpc-server", configureServer: serveRpc, configurePreviewServer: serveRpc },
  ],
});
