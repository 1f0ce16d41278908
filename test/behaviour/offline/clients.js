// What a server may do, as a `fetch`, for the tests of Effect's own clients.
import { vi } from "vitest";
import { mutation } from "#hooks";
import { createApp, settle } from "./device.jsx";

const { Response, ReadableStream } = globalThis;

export const SERVERS = {
  "is out of reach": () => Promise.reject(new TypeError("Failed to fetch")),
  "breaks off its reply": async () => {
    const fail = () => Promise.reject(new TypeError("terminated"));
    const body = new ReadableStream({ pull: fail });
    const reply = { status: 200, headers: new Headers(), body };
    return { ...reply, text: fail, json: fail, arrayBuffer: fail };
  },
  "answers nonsense": async () => new Response("<html>"),
  ...Object.fromEntries(
    [401, 403, 500, 503].map((status) => [
      `answers ${status}`,
      async () => new Response("{}", { status }),
    ]),
  ),
};

/** An app whose query and mutation both run `request(fetch)`. `app.server` answers that `fetch`. */
export const createClientApp = (request, server) => {
  const app = createApp();
  app.server = server;
  app.fetch = vi.fn((...args) => app.server(...args));
  app.defineRows(() => request(app.fetch));
  app.add = mutation("add", () => request(app.fetch));
  return app;
};

/** The clients' own work does not go through the device, so `settle` alone may be too early. */
export const until = async (check) => {
  for (let tries = 0; tries < 200 && !check(); tries++) await settle();
  await settle();
};
