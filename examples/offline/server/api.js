// A sample API, held in memory. It does the two things that an offline app needs of a server:
// it refuses a request that was made for another account, and it does each write only once.
import { setTimeout as sleep } from "node:timers/promises";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { deleteCookie, getCookie, setCookie } from "hono/cookie";
import { HTTPException } from "hono/http-exception";
import * as v from "valibot";
import { sampleJobs } from "./sample-data.js";

const COOKIE = "jobs_account";
const MAX_BODY_MB = 20;
const SLOW_MS = 2500;
const PHOTO_TYPES = ["image/jpeg", "image/png", "image/webp", "image/gif", "image/avif"];

const text = (name, most) =>
  v.pipe(v.string(), v.trim(), v.maxLength(most, `Keep the ${name} to ${most} characters.`));
const Fields = v.object({
  title: v.pipe(text("title", 200), v.nonEmpty("Give the job a title.")),
  notes: text("notes", 5000),
  done: v.boolean(),
});
const Condition = v.object({ condition: v.picklist(["working", "slow", "down", "refusing"]) });

const refuse = (status, message) => {
  throw new HTTPException(status, { message });
};

const readJson = async (c, schema) => {
  const json = await c.req.json().catch(() => refuse(400, "The body must be JSON."));
  const { issues, output } = v.safeParse(schema, json);
  return issues ? refuse(422, issues[0].message) : output;
};

export const createApi = () => {
  const accounts = new Map(
    Object.entries(sampleJobs()).map(([id, jobs]) => [
      id,
      { jobs, photos: new Map(), doneWrites: new Set() },
    ]),
  );
  /** `condition` makes the server misbehave, so that you can see what the app does. */
  const settings = { condition: "working" };
  const app = new Hono().basePath("/api");

  app.onError((error, c) => {
    if (error instanceof HTTPException) return c.json({ message: error.message }, error.status);
    console.error(error);
    return c.json({ message: "The server crashed. See its log." }, 500);
  });
  app.on(
    ["PUT", "PATCH"],
    "*",
    bodyLimit({
      maxSize: MAX_BODY_MB * 2 ** 20,
      onError: () => refuse(413, `Send at most ${MAX_BODY_MB} MB.`),
    }),
  );

  app.get("/settings", (c) => c.json(settings));
  app.put("/settings", async (c) => c.json(Object.assign(settings, await readJson(c, Condition))));

  // A stand-in for signing in: anyone may pick either account.
  app.put("/session", async (c) => {
    const { account } = await readJson(c, v.object({ account: v.picklist([...accounts.keys()]) }));
    setCookie(c, COOKIE, account, { httpOnly: true, sameSite: "Strict", maxAge: 30 * 86_400 });
    return c.body(null, 204);
  });
  app.delete("/session", (c) => {
    deleteCookie(c, COOKIE);
    return c.body(null, 204);
  });

  const signedIn = (c) => accounts.get(getCookie(c, COOKIE)) ?? refuse(401, "Sign in again.");

  app.get("/photos/:id", (c) => {
    const photo = signedIn(c).photos.get(c.req.param("id")) ?? refuse(404, "No such photo.");
    return c.body(photo.bytes, 200, {
      "content-type": photo.type,
      "x-content-type-options": "nosniff",
      // The browser may show it offline, but only with this account's cookie.
      "cache-control": "private, max-age=604800, immutable",
      vary: "cookie",
    });
  });

  app.use("/jobs/*", async (c, next) => {
    c.header("cache-control", "no-store");
    if (settings.condition === "slow") await sleep(SLOW_MS);
    if (settings.condition === "down") refuse(503, "The server is down.");
    // The cookie can change before a page knows, so each request names the account it is for.
    if (c.req.header("x-account") !== getCookie(c, COOKIE)) refuse(401, "Sign in again.");
    await next();
  });

  /**
   * A route for a write. A reply can be lost, so the app may send the same write again, with the
   * same key. The check, the change and the note of the key have no `await` between them. With a
   * database, they would be one transaction.
   */
  const write = (readBody, change) => async (c) => {
    const account = signedIn(c);
    const key = c.req.header("idempotency-key") || refuse(400, "Send an Idempotency-Key header.");
    const body = await readBody(c);
    if (!account.doneWrites.has(key)) {
      if (settings.condition === "refusing") refuse(403, "The server is refusing changes.");
      change(account, c.req.param("id"), body, key);
      account.doneWrites.add(key);
    }
    return c.body(null, 204);
  };

  const findJob = ({ jobs }, id) =>
    jobs.find((job) => job.id === id) ?? refuse(404, "The server does not have this job.");

  app.get("/jobs", (c) => c.json(signedIn(c).jobs));

  app.put(
    "/jobs/:id",
    write(
      (c) => readJson(c, Fields),
      ({ jobs }, id, fields) => {
        if (jobs.some((job) => job.id === id)) refuse(409, "Another job has this id.");
        jobs.unshift({ id, ...fields, photo: null });
      },
    ),
  );

  // Only the changed fields are sent, so two people's edits of different fields both last.
  app.patch(
    "/jobs/:id",
    write(
      (c) => readJson(c, v.partial(Fields)),
      (account, id, changes) => Object.assign(findJob(account, id), changes),
    ),
  );

  app.delete(
    "/jobs/:id",
    write(
      () => {},
      (account, id) => {
        account.photos.delete(account.jobs.find((job) => job.id === id)?.photo);
        account.jobs = account.jobs.filter((job) => job.id !== id);
      },
    ),
  );

  app.put(
    "/jobs/:id/photo",
    write(
      async (c) => ({ type: c.req.header("content-type"), bytes: await c.req.arrayBuffer() }),
      (account, id, photo, key) => {
        if (!PHOTO_TYPES.includes(photo.type)) refuse(415, "Use a JPEG, PNG, WebP, GIF or AVIF.");
        const job = findJob(account, id);
        account.photos.delete(job.photo);
        account.photos.set(key, photo);
        job.photo = key;
      },
    ),
  );

  return { app, accounts, settings };
};
