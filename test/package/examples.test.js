import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { inCopy as inChatCopy } from "../../examples/chat/start.mjs";
import { inCopy as inOfflineCopy } from "../../examples/offline/start.mjs";
import { inCopy as inRatingFieldCopy } from "../../examples/rating-field/start.mjs";
import { startReviews } from "../../examples/reviews/server/start.mjs";
import { serve } from "../../examples/support/http.mjs";

const cwd = fileURLToPath(new URL("../..", import.meta.url));

test.each([
  ["react", "examples/tsconfig.json"],
  ["preact", "examples/tsconfig.preact.json"],
])("the examples type-check against the built package for %s", (ui, config) => {
  const args = ["node_modules/typescript/bin/tsc", "-p", config, "--listFiles"];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  expect(stdout.match(/.*error TS.*/g)).toBeNull();
  expect(status).toBe(0);
  expect(new Set(stdout.match(/(?<=\/dist\/)p?react(?=\/)/g))).toEqual(new Set([ui]));
});

test.each([
  ["the rating field", inRatingFieldCopy],
  ["the offline app", inOfflineCopy],
  ["the chat", inChatCopy],
])("a copy of %s type-checks with only its own dependencies", (_name, inCopy) =>
  inCopy((copy) => {
    const args = ["node_modules/typescript/bin/tsc", "-p", copy];
    const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  }),
);

describe("examples/start.mjs", () => {
  /** Resolves once it has printed its addresses, or has exited. */
  const start = (PORT, ...names) =>
    new Promise((resolve) => {
      const env = { ...process.env, PORT };
      const child = spawn(process.execPath, ["examples/start.mjs", ...names], { cwd, env });
      onTestFinished(() => child.kill());
      let output = "";
      for (const stream of [child.stdout, child.stderr]) {
        stream.on("data", (chunk) => {
          output += chunk;
          if (output.includes("Ctrl+C")) resolve({ output });
        });
      }
      once(child, "close").then(([code]) => resolve({ output, code }));
    });

  test("prints loopback addresses that each serve a page", async () => {
    const { output } = await start("0");
    expect(output).toMatch(
      /on React.*on Preact.*as a widget.*Server rendering.*rating field.*A chat/s,
    );
    expect(output).toContain("npm start -- next");
    for (const address of output.match(/http:\S+/g)) {
      expect(new URL(address).hostname).toBe("127.0.0.1");
      expect(await (await fetch(address)).text()).toMatch(/^<!doctype html>/i);
    }
  });

  test("runs only the examples that are named", async () => {
    const { output } = await start("0", "lazy-route");
    expect(output.match(/http:\S+/g)).toHaveLength(1);
  });

  test("lists the examples for a name that it does not know", async () => {
    expect(await start("0", "nuxt")).toEqual({
      code: 1,
      output: expect.stringMatching(/^There is no example "nuxt". Choose from reviews, .*next/),
    });
  });

  test.each(["reviews", "next"])("names a PORT that is in use, for %s", async (name) => {
    const taken = await serve({});
    onTestFinished(taken.close);
    const { port } = new URL(taken.origin);
    expect(await start(port, name)).toEqual({
      code: 1,
      output: `Port ${port} is in use. Set PORT to another, or to 0 for any free port.\n`,
    });
  });

  test.each(["http", "-1", "65536"])("refuses PORT=%s", async (setting) => {
    expect(await start(setting)).toEqual({
      code: 1,
      output: `PORT must be a number from 0 to 65535, not "${setting}".\n`,
    });
  });
});

describe("the reviews server", () => {
  let server;
  beforeAll(async () => {
    server = await startReviews({ conditions: { delay: 0 } });
  }, 120_000);
  afterAll(() => server?.close());

  const post = (body, type = "application/json") => ({
    method: "POST",
    headers: { "content-type": type },
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
  const REVIEWS = "/api/kettle/reviews";

  test.each([
    ["a source file", "/main.tsx", {}, 404, "There is no GET /main.tsx"],
    ["a file above its own", "/..%2f..%2fpackage.json", {}, 404, "There is no GET"],
    ["an unknown product", "/api/constructor", {}, 404, "Try kettle or lamp"],
    ["an unknown review", `${REVIEWS}/99/likes`, post({}), 404, 'no review "99"'],
    ["a like that is neither on nor off", `${REVIEWS}/1/likes`, post({}), 400, "Send isLiked"],
    ["a like of nobody's", `${REVIEWS}/1/likes`, post({ isLiked: true }), 400, "x-visitor"],
    ["a long query", `${REVIEWS}?q=${"a".repeat(101)}`, {}, 400, "at most 100"],
    ["an unknown cursor", `${REVIEWS}?after=99`, {}, 400, 'no review "99"'],
    ["a form post", REVIEWS, post("{}", "text/plain"), 415, "application/json"],
    ["broken JSON", REVIEWS, post("{"), 400, "JSON object"],
    ["JSON that is no object", REVIEWS, post("null"), 400, "JSON object"],
    ["a large body", REVIEWS, post({ body: "a".repeat(20_000) }), 413, "at most 16384 bytes"],
    ["a negative delay", "/network", post({ delay: -1 }), 400, "delay must be"],
    ["an unknown failure", "/network", post({ failing: "toString" }), 400, "failing must be"],
  ])("refuses %s", async (_name, path, init, status, message) => {
    const response = await fetch(server.origin + path, init);
    expect(response.status).toBe(status);
    expect((await response.json()).message).toContain(message);
  });

  test("names each invalid field", async () => {
    const draft = { rating: "5", title: ["a", "b", "c"], body: "a".repeat(1001) };
    const response = await fetch(server.origin + REVIEWS, post(draft));
    expect(response.status).toBe(422);
    expect((await response.json()).fields).toEqual({
      rating: "Choose from 1 to 5 stars.",
      title: "Write at least 3 characters.",
      body: "Write at most 1000 characters.",
    });
  });

  test("allows the widget's host page, and no other origin", async () => {
    const allowed = async (origin) => {
      const { headers } = await fetch(`${server.origin}/api/lamp`, { headers: { origin } });
      return headers.get("access-control-allow-origin");
    };
    const host = new URL(server.links["Reviews as a widget"]).origin;
    expect(await allowed(host)).toBe(host);
    expect(await allowed("https://example.test")).toBeNull();
  });
});
