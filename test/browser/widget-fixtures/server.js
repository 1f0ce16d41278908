import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { scriptAt } from "./scripts.js";

export const FONT = createRequire(import.meta.url).resolve(
  "@fontsource/caveat/files/caveat-latin-400-normal.woff2",
);

/** Serves the host page and the widgets' scripts and API, on two loopback origins. */
export const startSite = async () => {
  const watch = await readFile(new URL("watch.js", import.meta.url));
  const site = {
    page: { html: "", headers: {} },
    /** Connections that have carried a widget's request or stream. No response ever ends. */
    traffic: { opened: 0, open: 0 },
  };

  const respond = async ({ url, socket }, response) => {
    const send = (type, headers) =>
      response.writeHead(200, {
        "content-type": type,
        "access-control-allow-origin": "*",
        "x-content-type-options": "nosniff",
        ...headers,
      });
    const script = url === "/watch.js" ? watch : scriptAt(url);
    if (script) return send("text/javascript").end(await script);
    if (url === "/caveat.woff2") return send("font/woff2").end(await readFile(FONT));
    if (url === "/") return send("text/html; charset=utf-8", site.page.headers).end(site.page.html);
    if (url === "/away") return send("text/html").end("<!doctype html>Another page");
    if (url !== "/request" && url !== "/stream") return response.writeHead(204).end();
    const { traffic } = site;
    traffic.opened++;
    traffic.open++;
    socket.once("close", () => traffic.open--);
    send("text/event-stream").write(": open\n\n");
  };

  const servers = [createServer(respond), createServer(respond)];
  await Promise.all(servers.map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  [site.hostOrigin, site.widgetOrigin] = servers.map(
    (server) => `http://127.0.0.1:${server.address().port}`,
  );
  site.close = () => {
    for (const server of servers) server.close().closeAllConnections();
  };
  return site;
};
