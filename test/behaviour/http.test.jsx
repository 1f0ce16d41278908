// @vitest-environment node
// With Node's own fetch, which a DOM emulator would replace.
import { getEventListeners } from "node:events";
import { Readable } from "node:stream";
import * as Schema from "effect/Schema";
import * as v from "valibot";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { createStore, effectAtom, fetchJson, success } from "#hooks";
import { Fx } from "#programs";
import { serve } from "../support/http-server.js";

const reply = (body, status = 200, headers = {}) =>
  serve((response) => response.writeHead(status, headers).end(body));
const STALLS = [
  ["before the headers", () => {}],
  ["in the body", (response) => response.writeHead(200).write('{"name":')],
];

/** Runs a program to `{ value }`, `{ error }`, `{ defect }` or `{ interrupted }`. */
const run = async (program, options) => {
  const { value, cause } = await Fx.runPromiseExit(program, options);
  if (!cause) return { value };
  const reason = cause.reasons?.[0] ?? cause;
  if (reason._tag === "Fail") return { error: reason.error };
  return reason._tag === "Die" ? { defect: reason.defect } : { interrupted: true };
};
const until = (holds) => vi.waitUntil(holds, { timeout: 4000, interval: 5 });

describe("a reply", () => {
  test.each([
    ["an object", '{"name":"Zoë"}', 200, { name: "Zoë" }],
    ["null", "null", 200, null],
    ["a byte order mark", "\uFEFF[1]", 200, [1]],
    ["only a byte order mark and a newline", "\uFEFF\n", 200, undefined],
    ["nothing", "", 200, undefined],
    ["status 204", "", 204, undefined],
  ])("with %s is read", async (_, body, status, value) => {
    const { url } = await reply(body, status);
    expect(await run(fetchJson(url))).toStrictEqual({ value });
  });

  test.each([
    [404, '{"reason":"gone"}', { reason: "gone" }],
    [502, "<h1>Bad gateway</h1>\n", "<h1>Bad gateway</h1>\n"],
    [503, "", undefined],
  ])("with status %i fails, whatever the schema", async (status, text, body) => {
    const { url } = await reply(text, status, { "retry-after": "7" });
    const { error } = await run(fetchJson(url, { schema: v.number() }));
    expect(error).toBeInstanceOf(Error);
    expect(String(error)).toBe(`StatusError: GET ${url}: HTTP ${status}`);
    expect([error._tag, error.status, error.body]).toEqual(["StatusError", status, body]);
    expect(error.headers.get("retry-after")).toBe("7");
  });

  test("in HTML with status 200 is a DecodeError, even for a schema that takes text", async () => {
    const { url } = await reply("<!doctype html>");
    for (const schema of [undefined, v.string()]) {
      const { error } = await run(fetchJson(url, { schema }));
      expect([error._tag, error.issues]).toEqual([
        "DecodeError",
        [{ message: "The reply is not JSON." }],
      ]);
    }
  });

  test.each([
    ["never begins", (response) => response.destroy()],
    ["breaks off", (response) => response.writeHead(200).write("12", () => response.destroy())],
  ])("that %s is a NetworkError", async (_, respond) => {
    const { url } = await serve(respond);
    const { error } = await run(fetchJson(url));
    expect([error._tag, error.cause.name]).toEqual(["NetworkError", "TypeError"]);
  });
});

test("an error whose body breaks off keeps its status and its headers", async () => {
  const { url } = await serve((response) =>
    response.writeHead(429, { "retry-after": "3600" }).write("{", () => response.destroy()),
  );
  const { error } = await run(fetchJson(url));
  expect(error).toMatchObject({ _tag: "StatusError", status: 429, body: undefined });
  expect(error.headers.get("retry-after")).toBe("3600");
});

describe("a schema", () => {
  // Effect has had Standard Schemas since 3.13.
  const standard = Schema.standardSchemaV1 ?? Schema.toStandardSchemaV1;
  const count = v.pipe(v.string(), v.transform(Number));
  const isCount = async (text) => /^\d+$/.test(text);

  test.each([
    ["valibot", v.object({ count })],
    ["async valibot", v.objectAsync({ count: v.pipeAsync(count, v.checkAsync(isCount)) })],
    ["zod", z.object({ count: z.string().transform(Number) })],
    ["async zod", z.object({ count: z.string().refine(isCount).transform(Number) })],
    ...(standard ? [["Effect", standard(Schema.Struct({ count: Schema.NumberFromString }))]] : []),
  ])("of %s gives its output or its issues", async (_, schema) => {
    const bodies = ['{"count":"3"}', '{"count":null}', ""];
    const { url } = await serve((response, n) => response.end(bodies[n - 1]));
    const program = fetchJson(url, { schema });
    expect(await run(program)).toEqual({ value: { count: 3 } });

    const { error } = await run(program);
    const [{ path, message }] = error.issues;
    expect([error._tag, error.message]).toEqual(["DecodeError", `GET ${url}: count: ${message}`]);
    expect(path.map((step) => step.key ?? step)).toEqual(["count"]);
    expect((await run(program)).error._tag).toBe("DecodeError");
  });

  test("may allow an empty reply", async () => {
    const { url } = await reply("", 204);
    expect(await run(fetchJson(url, { schema: v.optional(v.number(), 5) }))).toEqual({ value: 5 });
  });

  test("that throws is a defect", async () => {
    const { url } = await reply("1");
    const schema = v.pipe(v.number(), v.transform(BigInt), v.transform(JSON.stringify));
    expect((await run(fetchJson(url, { schema }))).defect.message).toMatch(/BigInt/);
  });

  test.each([
    ["an abort", undefined, { interrupted: true }],
    ["a deadline", new DOMException("", "TimeoutError"), { error: { _tag: "TimeoutError" } }],
  ])("that is still checking does not outlast %s", async (_, reason, expected) => {
    const { url } = await reply("1");
    for (const verdict of [Promise.resolve({ value: 1 }), new Promise(() => {})]) {
      const controller = new AbortController();
      const validate = () => {
        controller.abort(reason);
        return verdict;
      };
      const options = { schema: { "~standard": { validate } }, signal: controller.signal };
      expect(await run(fetchJson(url, options))).toMatchObject(expected);
    }
  });

  test("that is not standard names the fix, and nothing is sent", async () => {
    const { url, requests } = await reply("1");
    const { defect } = await run(fetchJson(url, { schema: Schema.Boolean, json: 1 }));
    expect([defect.message, requests]).toEqual([expect.stringMatching(/standardSchemaV1/), []]);
  });
});

describe("a request", () => {
  const sent = async (makeProgram) => {
    const { url, requests } = await reply("");
    expect(await run(makeProgram(url))).toEqual({ value: undefined });
    return requests[0];
  };

  test("is a GET that accepts JSON", async () => {
    const { method, headers } = await sent((url) => fetchJson(new URL(url)));
    expect([method, headers.accept, headers["content-type"]]).toEqual([
      "GET",
      "application/json",
      undefined,
    ]);
  });

  test.each([[{ name: "Zoë" }], [null], [0], [""]])("posts the json %j", async (json) => {
    expect(await sent((url) => fetchJson(url, { json }))).toMatchObject({
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(json),
    });
  });

  const own = { Accept: "text/json", "Content-Type": "application/merge-patch+json" };
  test.each([
    ["an object", Object.freeze(own)],
    ["pairs", Object.entries(own)],
    ["Headers", new Headers(own)],
  ])("keeps its method, and headers given as %s", async (_, headers) => {
    const options = Object.freeze({ method: "PATCH", headers, json: 1 });
    expect(await sent((url) => fetchJson(url, options))).toMatchObject({
      method: "PATCH",
      headers: { accept: own.Accept, "content-type": own["Content-Type"] },
    });
  });

  test("leaves the type of another body to fetch", async () => {
    const body = new URLSearchParams({ a: "1" });
    const { headers } = await sent((url) => fetchJson(url, { method: "POST", body }));
    expect(headers["content-type"]).toMatch(/x-www-form-urlencoded/);
  });

  test("from a Request is sent whole on each retry", async () => {
    const { url, requests } = await serve((response, n) =>
      response.writeHead(n < 3 ? 503 : 200).end("1"),
    );
    const request = new Request(url, { method: "PUT", body: "text", headers: { "x-user": "ada" } });
    expect(await run(Fx.retry(fetchJson(request), { times: 2 }))).toEqual({ value: 1 });
    await run(fetchJson(request, { json: [] }));
    expect(requests.map(({ method, headers, body }) => [method, headers["x-user"], body])).toEqual(
      ["text", "text", "text", "[]"].map((body) => ["PUT", "ada", body]),
    );
  });

  test("whose json cannot be written is a defect, and is not sent", async () => {
    const { url, requests } = await reply("");
    const { defect } = await run(fetchJson(url, { json: 1n }));
    expect([defect.name, requests]).toEqual(["TypeError", []]);
  });

  test.each([
    ["a GET with json", (url) => fetchJson(url, { method: "GET", json: 1, retry: 3 }), /GET/],
    ["a GET Request with json", (url) => fetchJson(new Request(url), { json: 1 }), /GET/],
    ["a malformed URL", () => fetchJson("http://[", { retry: 3 }), /URL/],
    ["a relative URL on a server", () => fetchJson("/users", { retry: 3 }), /URL/],
    ["a malformed header", (url) => fetchJson(url, { headers: { "a b": "c" } }), /header/],
    ["a FormData as json", (url) => fetchJson(url, { json: new FormData() }), /FormData.*`body`/],
    ["a query as json", (url) => fetchJson(url, { json: new URLSearchParams("a=1") }), /URLSearch/],
    ["a Blob in json", (url) => fetchJson(url, { json: { photo: new Blob(["a"]) } }), /"photo"/],
    ["a Set in json", (url) => fetchJson(url, { json: [{ ids: new Set([1]) }] }), /Set at "ids"/],
    ["an Error as json", (url) => fetchJson(url, { json: new Error("lost") }), /an Error, which/],
    [
      "an Error with fields in json",
      (url) => fetchJson(url, { json: { why: Object.assign(new TypeError("lost"), { code: 1 }) } }),
      /Error at "why"/,
    ],
    ["a RegExp in json", (url) => fetchJson(url, { json: { filter: /a/ } }), /RegExp at "filter"/],
    ["a policy as retry", (url) => fetchJson(url, { retry: { times: 3 } }), /`retry: 3`/],
    ["words as timeout", (url) => fetchJson(url, { timeout: "5 seconds" }), /`timeout: 5000`/],
  ])("that is %s is a defect that names the cause", async (_, makeProgram, cause) => {
    const { url, requests } = await reply("");
    const { defect } = await run(makeProgram(url));
    expect([defect.message, requests]).toEqual([expect.stringMatching(cause), []]);
  });

  test("with a FormData as json is a defect in production too", async () => {
    const { url, requests } = await reply("");
    vi.stubEnv("NODE_ENV", "production");
    const { defect } = await run(fetchJson(url, { json: new FormData() })).finally(
      vi.unstubAllEnvs,
    );
    expect([defect.message, requests]).toEqual(["FormData is not JSON", []]);
  });

  test("sends dates, URLs, instances and empty objects as JSON does", async () => {
    const json = [
      new Date(0),
      new URL("a:b"),
      new (class {
        a = 1;
      })(),
      {},
      [],
      undefined,
    ];
    expect((await sent((url) => fetchJson(url, { json }))).body).toBe(JSON.stringify(json));
  });

  test("with `timeout: null` has no limit", async () => {
    const { url } = await serve((response) => setTimeout(() => response.end("1"), 20));
    expect(await run(fetchJson(url, { timeout: null }))).toEqual({ value: 1 });
  });

  test("to a relative URL reaches a stand-in for fetch", async () => {
    const fetching = vi.spyOn(globalThis, "fetch").mockResolvedValue(Response.json(1));
    expect(await run(fetchJson("/users/1"))).toEqual({ value: 1 });
    expect(fetching.mock.calls[0][0]).toBe("/users/1");
  });

  test("loads an atom in a server's store", async () => {
    const { url } = await reply('"ada"');
    const store = createStore();
    expect(await store.prefetch(effectAtom(() => fetchJson(url)))).toEqual(success("ada"));
    await store.dispose();
  });
});

describe.each(STALLS)("a reply that stalls %s", (_, stall) => {
  /** Starts a request, stops it once the server has it, and waits for the connection to close. */
  const stopped = async (start, stop) => {
    const { url, requests } = await serve(stall);
    const fetching = vi.spyOn(globalThis, "fetch");
    const result = start(url);
    await until(() => requests.length);
    if (stall.length) await fetching.mock.results[0].value;
    stop();
    await until(() => requests[0].closed);
    return result;
  };

  test("is aborted by the timeout", async () => {
    const timers = vi.spyOn(globalThis, "setTimeout");
    const { error } = await stopped(
      (url) => run(fetchJson(url, { timeout: 54_321 })),
      () => timers.mock.calls.find(([, delay]) => delay === 54_321)[0](),
    );
    expect(error._tag).toBe("TimeoutError");
  });

  test.each([
    ["interruption", (url, signal) => run(fetchJson(url), { signal })],
    ["the caller's signal", (url, signal) => run(fetchJson(url, { signal, timeout: Infinity }))],
    ["a Request's signal", (url, signal) => run(fetchJson(new Request(url, { signal })))],
  ])("is aborted by %s", async (_, start) => {
    const controller = new AbortController();
    const result = await stopped(
      (url) => start(url, controller.signal),
      () => controller.abort(),
    );
    expect(result).toEqual({ interrupted: true });
  });

  test("times out on a real clock, and by the caller's AbortSignal.timeout", async () => {
    const { url } = await serve(stall);
    for (const options of [{ timeout: 20 }, { signal: AbortSignal.timeout(60) }])
      expect((await run(fetchJson(url, options))).error._tag).toBe("TimeoutError");
  });
});

test("a signal that is aborted already sends nothing, and is not retried", async () => {
  const { url, requests } = await reply("1");
  const program = Fx.retry(fetchJson(url, { signal: AbortSignal.abort() }), { times: 2 });
  expect([await run(program), requests]).toEqual([{ interrupted: true }, []]);
});

test("a finished request leaves no timer, and no listener on the caller's signal", async () => {
  const { url } = await reply("1");
  const { signal } = new AbortController();
  const [set, clear] = ["setTimeout", "clearTimeout"].map((name) => vi.spyOn(globalThis, name));
  await run(fetchJson(url, { signal, timeout: 54_321 }));
  const timer = set.mock.results[set.mock.calls.findIndex(([, delay]) => delay === 54_321)].value;
  expect(clear.mock.calls.some(([cleared]) => cleared === timer)).toBe(true);
  expect(getEventListeners(signal, "abort")).toEqual([]);
});

test.each([
  ["NetworkError", (response) => response.destroy()],
  ["TimeoutError", () => {}, 20],
  ["StatusError", (response) => response.writeHead(500).end()],
  ["DecodeError", (response) => response.end("<p>")],
])("a %s has the method and URL, and no query in its message", async (_tag, respond, timeout) => {
  const path = `${(await serve(respond)).url}users/7`;
  const url = `${path}?token=secret#secret`;
  for (const [method, input, options] of [
    ["GET", new URL(url)],
    ["POST", url, { json: 1 }],
    ["PUT", url, { method: "put" }],
    ["DELETE", new Request(url, { method: "DELETE" })],
  ]) {
    const { error } = await run(fetchJson(input, { ...options, timeout }));
    expect(error).toMatchObject({ _tag, method, url });
    expect(error.message).toContain(`${method} ${path}: `);
    expect(error.stack).not.toContain("secret");
  }
});

describe("retry", () => {
  /** Notes each wait between attempts, and cuts it short unless `isHeld`. Nothing is random. */
  const watchWaits = ({ random = 0, isHeld = false } = {}) => {
    const waits = [];
    const { setTimeout } = globalThis;
    vi.spyOn(Math, "random").mockReturnValue(random);
    vi.spyOn(globalThis, "setTimeout").mockImplementation((callback, delay, ...rest) => {
      const isWait = callback.name === "abort" && delay >= 250;
      if (isWait) waits.push(delay);
      return setTimeout(callback, isWait ? (isHeld ? 60_000 : 0) : delay, ...rest);
    });
    return waits;
  };
  const status = (code, headers) => (response) => response.writeHead(code, headers).end();
  const failOnce = (fail) => serve((response, n) => (n > 1 ? response.end("1") : fail(response)));

  test.each([
    ["a broken connection", (response) => response.destroy()],
    ...[408, 429, 502, 503, 504].map((code) => [code, status(code)]),
  ])("sends a write again after %s, and by default does not", async (_, fail) => {
    watchWaits();
    const { url, requests } = await failOnce(fail);
    expect(await run(fetchJson(url, { json: [7], retry: 1 }))).toEqual({ value: 1 });
    expect(requests.map(({ body }) => body)).toEqual(["[7]", "[7]"]);
    expect(await run(fetchJson((await failOnce(fail)).url))).toHaveProperty("error");
  });

  test("gives each attempt its own timeout", async () => {
    watchWaits();
    const { url } = await failOnce(() => {});
    expect(await run(fetchJson(url, { timeout: 100, retry: 30 }))).toEqual({ value: 1 });
  });

  test.each([
    ...[400, 401, 404, 409, 500, 501].map((code) => [code, status(code, { "retry-after": "1" })]),
    ["a reply that is not JSON", (response) => response.end("<p>")],
    [
      "a 500 that breaks off",
      (response) => response.writeHead(500).write("{", () => response.destroy()),
    ],
  ])("does not follow %s", async (_, fail) => {
    const { url, requests } = await failOnce(fail);
    expect(await run(fetchJson(url, { retry: 3 }))).toHaveProperty("error");
    expect(requests).toHaveLength(1);
  });

  test.each([
    [0, [250, 500, 1000, 2000, 4000, 8000, 16_000, 16_000]],
    [0.5, [375, 750, 1500, 3000, 6000, 12_000, 24_000, 24_000]],
  ])("backs off, with a jitter of %d, and gives the last error", async (random, expected) => {
    const waits = watchWaits({ random });
    const { url } = await serve((response, n) => response.writeHead(503).end(`${n}`));
    const { error } = await run(fetchJson(url, { retry: 8 }));
    expect([error.body, waits]).toEqual([9, expected]);
  });

  const date = "Mon, 01 Jan 2001 00:00:00 GMT";
  test.each([
    ["7", 7250],
    ["0", 250],
    ["Mon, 01 Jan 2001 00:01:00 GMT", 60_250],
    ["Sun, 31 Dec 2000 00:00:00 GMT", 250],
    ["soon", 250],
  ])("honours Retry-After: %s, by the server's clock", async (after, wait) => {
    const waits = watchWaits();
    const { url } = await failOnce(status(429, { "retry-after": after, date }));
    expect([await run(fetchJson(url, { retry: 1 })), waits]).toEqual([{ value: 1 }, [wait]]);
  });

  test.each(["Asia/Tokyo", "America/Los_Angeles"])(
    "reads an asctime date as UTC in %s",
    async (zone) => {
      const waits = watchWaits();
      vi.stubEnv("TZ", zone);
      onTestFinished(vi.unstubAllEnvs);
      for (const headers of [
        { "retry-after": "Mon Jan  1 00:01:00 2001", date },
        { "retry-after": "Monday, 01-Jan-01 00:01:00 GMT", date: "Mon Jan  1 00:00:00 2001" },
      ])
        await run(fetchJson((await failOnce(status(503, headers))).url, { retry: 1 }));
      expect(waits).toEqual([60_250, 60_250]);
    },
  );

  const RETRIES = [
    ["`retry`", (url, options) => fetchJson(url, { ...options, retry: 2 })],
    ["the program's own retry", (url, options) => Fx.retry(fetchJson(url, options), { times: 2 })],
  ];
  describe.each(RETRIES)("by %s", (_, retrying) => {
    async function* generate() {
      yield new TextEncoder().encode("text");
    }

    test.each([
      ["a generator", generate],
      ["a stream", () => new Blob(["text"]).stream()],
      ["a Node.js stream", () => Readable.from(generate())],
    ])("sends %s once, and gives its failure", async (_, makeBody) => {
      const waits = watchWaits();
      const { url, requests } = await failOnce(status(503));
      const { error } = await run(
        retrying(url, { method: "PUT", body: makeBody(), duplex: "half" }),
      );
      expect([error.status, requests.map(({ body }) => body), waits]).toEqual([503, ["text"], []]);
    });

    test("sends an iterator's headers each time", async () => {
      watchWaits();
      const { url, requests } = await failOnce(status(503));
      await run(retrying(url, { headers: new Map([["x-user", "ada"]]).entries() }));
      expect(requests.map(({ headers }) => headers["x-user"])).toEqual(["ada", "ada"]);
    });

    test("does not follow Next.js's signal, which is a defect", async () => {
      const signal = Object.assign(new Error("Dynamic"), { digest: "DYNAMIC_SERVER_USAGE" });
      const fetching = vi.spyOn(globalThis, "fetch").mockRejectedValue(signal);
      const { defect } = await run(retrying("http://localhost/", { cache: "no-store" }));
      expect([defect === signal, fetching.mock.calls.length]).toEqual([true, 1]);
    });
  });

  test("a generator that has been sent is not sent again as an empty body", async () => {
    const { url, requests } = await reply("1");
    const body = (async function* () {
      yield new Uint8Array(1);
    })();
    const program = fetchJson(url, { method: "PUT", body, duplex: "half" });
    expect(await run(program)).toEqual({ value: 1 });
    expect([(await run(program)).defect.message, requests.length]).toEqual([
      expect.stringMatching(/body has been sent/),
      1,
    ]);
  });

  test("sends the body of a Request that is given as the options each time", async () => {
    watchWaits();
    const { url, requests } = await failOnce(status(503));
    const options = Object.assign(new Request(url, { method: "PUT", body: "text" }), { retry: 1 });
    await run(fetchJson(url, options));
    expect(requests.map(({ body }) => body)).toEqual(["text", "text"]);
  });

  test("sends a Request's body each time", async () => {
    watchWaits();
    const { url, requests } = await failOnce(status(503));
    await run(fetchJson(new Request(url, { method: "PUT", body: "text" }), { retry: 1 }));
    expect(requests.map(({ body }) => body)).toEqual(["text", "text"]);
  });

  const timedOut = new DOMException("", "TimeoutError");
  test.each([
    ["interruption", (url, signal) => run(fetchJson(url, { retry: 5 }), { signal })],
    ["the caller's signal", (url, signal) => run(fetchJson(url, { retry: 5, signal }))],
    ["a deadline", (url, signal) => run(fetchJson(url, { retry: 5, signal })), timedOut],
  ])("stops waiting on %s, and leaves nothing behind", async (_, start, reason) => {
    const waits = watchWaits({ isHeld: true });
    const clear = vi.spyOn(globalThis, "clearTimeout");
    const { url, requests } = await serve(status(503));
    const controller = new AbortController();
    const result = start(url, controller.signal);
    await until(() => waits.length);
    const { calls, results } = globalThis.setTimeout.mock;
    const timer = results[calls.findIndex(([, delay]) => delay === 250)].value;
    controller.abort(reason);
    expect(await result).toMatchObject(
      reason ? { error: { _tag: "TimeoutError" } } : { interrupted: true },
    );
    await until(() => clear.mock.calls.some(([cleared]) => cleared === timer));
    await new Promise((resume) => setTimeout(resume, 20));
    expect([requests.length, waits]).toEqual([1, [250]]);
    if (reason) expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });
});
