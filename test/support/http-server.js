import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/**
 * Serves `respond(response, count)` on loopback until the test ends. Each of `requests` has the
 * `method`, `path`, `headers` and `body` that came, and `closed` once its reply is over.
 */
export const serve = async (respond) => {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { method, url: path, headers } = request;
    const seen = { method, path, headers, closed: false };
    response.on("close", () => (seen.closed = true));
    seen.body = await text(request);
    respond(response, requests.push(seen));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}/`, requests };
};
