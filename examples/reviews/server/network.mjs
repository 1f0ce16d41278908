import { setTimeout as sleep } from "node:timers/promises";
import { HttpError, readJson, startResponse } from "../../support/http.mjs";

const MAX_DELAY_MS = 10_000;
const LOG_LENGTH = 100;
/** For each choice of `failing`, the methods that get a 503. "replies" saves a write, and cuts its reply. */
const FAILING_METHODS = { nothing: [], writes: ["POST"], replies: [], everything: ["GET", "POST"] };

const validate = ({ delay, failing }) => {
  if (!Number.isInteger(delay) || delay < 0 || delay > MAX_DELAY_MS) {
    throw new HttpError(400, `delay must be a whole number from 0 to ${MAX_DELAY_MS}.`);
  }
  const choices = Object.keys(FAILING_METHODS);
  if (!choices.includes(failing)) {
    throw new HttpError(400, `failing must be one of: ${choices.join(", ")}.`);
  }
  return { delay, failing };
};

/** Makes routes slow or broken on demand, and records what became of their requests. */
export const createNetwork = (initial) => {
  let conditions = { delay: 300, failing: "nothing", ...initial };
  let lastId = 0;
  const requests = [];

  const logged = (route) => (call) => {
    const { request, response } = call;
    const entry = { id: ++lastId, method: request.method, path: request.url, outcome: "open" };
    if (requests.push(entry) > LOG_LENGTH) requests.shift();
    response.on("close", () => {
      if (response.writableEnded) entry.outcome = response.statusCode;
      else entry.outcome = response.headersSent ? "closed" : "aborted";
    });
    return route(call);
  };

  const unreliable = (route) =>
    logged(async (call) => {
      const { delay, failing } = conditions;
      const hungUp = new AbortController();
      call.response.on("close", () => hungUp.abort());
      await sleep(delay, undefined, { signal: hungUp.signal });
      if (FAILING_METHODS[failing].includes(call.request.method)) {
        throw new HttpError(503, "The server is failing on purpose.");
      }
      const reply = await route(call);
      if (failing !== "replies" || call.request.method !== "POST") return reply;
      startResponse(call.response, "application/json").write(" ", () => call.response.destroy());
    });

  const configure = (changes) => (conditions = validate({ ...conditions, ...changes }));

  return {
    /** The latest requests, oldest first. `outcome` is a status, "open", "closed" or "aborted". */
    requests,
    configure,
    logged,
    unreliable,
    routes: {
      "GET /network": () => ({ conditions, requests }),
      "POST /network": async ({ request }) => configure(await readJson(request)),
    },
  };
};
