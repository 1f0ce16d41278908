import { once } from "node:events";
import { createServer } from "node:http";
import { extname } from "node:path";

const LOOPBACK = "127.0.0.1";
const MAX_BODY_BYTES = 16_384;
const CONTENT_TYPES = { ".css": "text/css", ".js": "text/javascript" };

/** Thrown by a route to answer with a status and `{ message, ...details }`. */
export class HttpError extends Error {
  constructor(status, message, details) {
    super(message);
    this.status = status;
    this.details = details;
  }
}

export const startResponse = (response, type, status = 200) =>
  response.writeHead(status, {
    "content-type": `${type}; charset=utf-8`,
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  });

const sendJson = (response, value, status) =>
  startResponse(response, "application/json", status).end(JSON.stringify(value));

/** The request's body, which must be a small JSON object. */
export const readJson = async (request) => {
  // A browser sends this type to another origin only after that origin has allowed it.
  if (request.headers["content-type"]?.split(";")[0] !== "application/json") {
    throw new HttpError(415, "Send the body as application/json.");
  }
  const chunks = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) throw new HttpError(413, `Send at most ${MAX_BODY_BYTES} bytes.`);
    chunks.push(chunk);
  }
  try {
    const value = JSON.parse(Buffer.concat(chunks).toString());
    if (value && typeof value === "object" && !Array.isArray(value)) return value;
  } catch {
    // Text that does not parse gets the same answer as JSON of the wrong kind.
  }
  throw new HttpError(400, "The body must be a JSON object.");
};

/** Routes for texts held in memory, by name. No request can reach the disk. */
export const fileRoutes = (files, folder = "/") =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      `GET ${folder}${name === "index.html" ? "" : name}`,
      ({ response }) => {
        startResponse(response, CONTENT_TYPES[extname(name)] ?? "text/html").end(text);
      },
    ]),
  );

/** The `:name` segments of `pattern`, or nothing if `actual` does not fit it. */
const matchRoute = (pattern, actual) => {
  const wanted = pattern.split("/");
  const given = actual.split("/");
  if (wanted.length !== given.length) return;
  const params = {};
  for (const [index, segment] of wanted.entries()) {
    if (segment.startsWith(":")) params[segment.slice(1)] = given[index];
    else if (segment !== given[index]) return;
  }
  return params;
};

const dispatch = (routes, request, response) => {
  if (!request.url.startsWith("/")) throw new HttpError(400, "Ask for a path.");
  const url = new URL(`http://${LOOPBACK}${request.url}`);
  const actual = `${request.method} ${url.pathname}`;
  for (const [pattern, route] of Object.entries(routes)) {
    const params = matchRoute(pattern, actual);
    if (params) return route({ request, response, url, params });
  }
  throw new HttpError(404, `There is no ${actual}.`);
};

/**
 * Serves `routes`, such as `{ "GET /users/:id": ({ request, response, url, params }) => value }`,
 * on the loopback address. A route gives a value to send as JSON, or nothing if it answers itself.
 * Pages from the set `allowedOrigins` may call it too.
 */
export const serve = async (routes, { port = 0, allowedOrigins } = {}) => {
  const server = createServer(async (request, response) => {
    if (allowedOrigins?.has(request.headers.origin)) {
      response.setHeader("access-control-allow-origin", request.headers.origin);
      response.setHeader("access-control-allow-headers", "content-type, x-visitor");
      if (request.method === "OPTIONS") return response.writeHead(204).end();
    }
    try {
      const value = await dispatch(routes, request, response);
      if (value !== undefined) sendJson(response, value);
    } catch (error) {
      if (response.destroyed) return;
      // The body may be unread, and the connection cannot be used again until it has been.
      if (!request.complete && !response.headersSent) response.setHeader("connection", "close");
      if (error instanceof HttpError) {
        return sendJson(response, { message: error.message, ...error.details }, error.status);
      }
      console.error(error);
      if (response.headersSent) response.destroy();
      else sendJson(response, { message: "The server crashed. See its log." }, 500);
    }
  });
  // Next.js's proxy reuses idle connections, and answers 500 if one is closed just as it does so.
  server.keepAliveTimeout = 0;
  await once(server.listen(port, LOOPBACK), "listening");
  return {
    origin: `http://${LOOPBACK}:${server.address().port}`,
    close: () => {
      server.close().closeAllConnections();
      return once(server, "close");
    },
  };
};
