// Runs the recipes of docs/recipes.md for Effect 4's clients and Schemas, taken from the page itself.
import * as Cause from "effect/Cause";
import * as Data from "effect/Data";
import * as Effect from "effect/Effect";
import * as FetchHttpClient from "effect/http/FetchHttpClient";
import * as HttpClient from "effect/http/HttpClient";
import * as HttpClientRequest from "effect/http/HttpClientRequest";
import * as HttpRouter from "effect/http/HttpRouter";
import * as HttpApi from "effect/http-api/HttpApi";
import * as HttpApiClient from "effect/http-api/HttpApiClient";
import * as HttpApiEndpoint from "effect/http-api/HttpApiEndpoint";
import * as HttpApiError from "effect/http-api/HttpApiError";
import * as HttpApiGroup from "effect/http-api/HttpApiGroup";
import * as Layer from "effect/Layer";
import * as Rpc from "effect/rpc/Rpc";
import * as RpcClient from "effect/rpc/RpcClient";
import * as RpcGroup from "effect/rpc/RpcGroup";
import * as RpcSerialization from "effect/rpc/RpcSerialization";
import * as RpcServer from "effect/rpc/RpcServer";
import * as Schema from "effect/Schema";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import * as offline from "#offline-entry";
import { createDevice, pass, reconnect, settle } from "../offline/device.jsx";
import { openApp } from "./recipe-app.jsx";
import { recipe } from "./recipes.js";

// Effect keeps the first global `fetch` that it sees, and test files share it. So a stub won't do.
const importsWith = (fetch) => ({
  imports: {
    "effect/Cause": Cause,
    "effect/Data": Data,
    "effect/Effect": Effect,
    "effect/Layer": Layer,
    "effect/Schema": Schema,
    "effect/http/FetchHttpClient": {
      layer: Layer.provide(FetchHttpClient.layer, Layer.succeed(FetchHttpClient.Fetch, fetch)),
    },
    "effect/http/HttpClient": HttpClient,
    "effect/http/HttpClientRequest": HttpClientRequest,
    "effect/http-api/HttpApi": HttpApi,
    "effect/http-api/HttpApiClient": HttpApiClient,
    "effect/http-api/HttpApiEndpoint": HttpApiEndpoint,
    "effect/http-api/HttpApiError": HttpApiError,
    "effect/http-api/HttpApiGroup": HttpApiGroup,
    "effect/rpc/Rpc": Rpc,
    "effect/rpc/RpcClient": RpcClient,
    "effect/rpc/RpcGroup": RpcGroup,
    "effect/rpc/RpcSerialization": RpcSerialization,
    "effect-micro-hooks/offline": offline,
  },
});

const { SignInPrompt } = recipe("Waiting on a 401 or a 503", {}, importsWith());
const noNetwork = () => Promise.reject(new TypeError("Failed to fetch"));
const status = (status) => async () => new Response(null, { status });

/** Lets the app run until `read` gives `expected`. The fake clock stands still. */
const until = async (read, expected) => {
  for (let round = 0; round < 50 && JSON.stringify(read()) !== JSON.stringify(expected); round++)
    await settle();
  expect(read()).toEqual(expected);
};

/** What the call of `close` is doing once `attempts` has `count` and its answer has been read. */
const afterAttempt = async (app, attempts, count) => {
  await until(() => attempts.length, count);
  for (let round = 0; round < 5; round++) await settle();
  return [
    app.calls.close.map(({ state }) => state.error?._tag ?? state._tag),
    app.container.textContent,
  ];
};
const WAITING = [["pending"], ""];
const WAITING_FOR_SIGN_IN = [["pending"], "Sign in to send your changes"];

beforeEach(() => void createDevice());

describe("an HttpApi client as a service", () => {
  const open = async (id) => {
    const server = { attempts: [], answer: status(204) };
    const bodies = { "/api/issues/7": { title: "Leaking tap" }, "/api/issues/8": { title: 8 } };
    const fetch = async (url, { method }) => {
      const { pathname } = new URL(url);
      if (method === "PUT") return server.attempts.push(pathname) && server.answer();
      return Response.json(bodies[pathname] ?? null, { status: bodies[pathname] ? 200 : 404 });
    };
    const { layer, issue, close } = recipe(
      "An HttpApi client as a service",
      {},
      importsWith(fetch),
    );
    const children = <SignInPrompt />;
    const app = await openApp({
      layer,
      read: issue(id),
      writes: { close },
      isStored: true,
      children,
    });
    return { server, app };
  };

  test.each([
    ["7", "Leaking tap"],
    ["8", "SchemaError"],
    ["9", "HttpClientError"],
  ])("gives a decoded value or a typed error: %s, %s", async (id, expected) => {
    const { app } = await open(id);
    await until(() => app.state.value?.title ?? app.state.error?._tag, expected);
  });

  test("a stored call waits with no network and on a declared 401 or 503, but not on a 403", async () => {
    const { server, app } = await open("7");
    const answers = [
      [noNetwork, WAITING],
      [status(401), WAITING_FOR_SIGN_IN],
      [status(503), WAITING],
      [status(403), [["HttpClientError"], ""]],
    ];
    for (const [index, [answer, expected]] of answers.entries()) {
      server.answer = answer;
      if (index) await reconnect();
      else app.run.close("7");
      expect(await afterAttempt(app, server.attempts, index + 1)).toEqual(expected);
    }
  });
});

describe("an RPC client", () => {
  /** A real RPC server. `handle` is its handler, and `answer` stands for the network if it is set. */
  const start = (handle) => {
    const server = { attempts: [], closes: [], handle, answer: undefined };
    const fetch = (url, init) => {
      server.attempts.push(init.signal);
      const text = typeof init.body === "string" ? init.body : new TextDecoder().decode(init.body);
      if (JSON.parse(text).tag === "Close") server.closes.push(text);
      return server.answer?.() ?? handler(new Request(url, { ...init, signal: undefined }));
    };
    const client = recipe("An RPC client", {}, importsWith(fetch));
    const handlers = client.Rpcs.toLayer({
      Title: () => server.handle(),
      Close: () => server.handle(),
    });
    const options = {
      group: client.Rpcs,
      path: "/rpc",
      protocol: "http",
      disableFatalDefects: true,
    };
    const { handler, dispose } = HttpRouter.toWebHandler(
      Layer.provide(RpcServer.layerHttp(options), [handlers, RpcSerialization.layerNdjson]),
      { disableLogger: true },
    );
    onTestFinished(dispose);
    const { layer, title, close } = client;
    const open = (isStored) =>
      openApp({
        layer,
        read: title("7"),
        writes: { close },
        isStored,
        children: isStored && <SignInPrompt />,
      });
    return { server, client, open };
  };

  test.each([
    ["dies", () => Effect.die(new Error("a bug"))],
    ["is interrupted", () => Effect.interrupt],
  ])("a handler that %s gives a typed failure, and the client goes on", async (_how, handle) => {
    const { server, client, open } = start(handle);
    const app = await open(false);
    await until(() => app.state.error?._tag, "ServerFault");
    expect((await app.run.close("7")).error._tag).toBe("ServerFault");
    server.handle = () => Effect.succeed("Leaking tap");
    app.store.refresh(client.title);
    await until(() => app.state.value, "Leaking tap");
    expect([server.attempts.length, app.reported]).toEqual([3, []]);
  });

  test("a request that hangs times out, and one whose reader leaves is aborted in silence", async () => {
    const { server, client, open } = start();
    server.answer = () => new Promise(() => {});
    const app = await open(false);
    await until(() => server.attempts.length, 1);
    vi.advanceTimersByTime(15_000);
    await until(() => app.state.error?._tag, "TimeoutError");
    app.store.refresh(client.title);
    await until(() => server.attempts.length, 2);
    await app.close();
    await until(() => server.attempts.map(({ aborted }) => aborted), [true, true]);
    expect(app.reported).toEqual([]);
  });

  test("with no network, a stored value still shows", async () => {
    const { server, open } = start(() => Effect.succeed("Leaking tap"));
    const first = await open(true);
    await until(() => first.state.value, "Leaking tap");
    await pass(1000);
    await first.close();
    server.answer = noNetwork;
    const app = await open(true);
    await until(() => [server.attempts.length, !!app.state.refreshing], [2, false]);
    expect(app.state.value).toBe("Leaking tap");
    expect(app.frames.map(({ _tag }) => _tag)).not.toContain("failure");
  });

  test("a stored call waits with no network, on a proxy's 503 and on its own errors", async () => {
    const { server, client, open } = start(() => Effect.succeed("Leaking tap"));
    const app = await open(true);
    await until(() => app.state.value, "Leaking tap");
    const steps = [
      [{ answer: noNetwork }, WAITING],
      [{ answer: status(503) }, WAITING],
      [{ handle: () => Effect.fail(new client.SignedOut()) }, WAITING_FOR_SIGN_IN],
      [{ handle: () => Effect.fail(new client.Busy()) }, WAITING],
      [{ handle: () => Effect.void }, [[], ""]],
    ];
    for (const [index, [conditions, expected]] of steps.entries()) {
      Object.assign(server, { answer: undefined }, conditions);
      if (index) await reconnect();
      else app.run.close("7");
      expect(await afterAttempt(app, server.closes, index + 1)).toEqual(expected);
    }
    expect(app.reported).toEqual([]);
  });
});

test("a Schema as a codec brings a value and a call's arguments back as instances", async () => {
  let isOnline = true;
  const saved = [];
  const whenOnline = (act) =>
    Effect.suspend(() => (isOnline ? Effect.sync(act) : Effect.fail({ _tag: "NetworkError" })));
  const fields = { title: "Milk", due: new Date(0) };
  const names = {
    loadTasks: () => whenOnline(() => [new Task(fields)]),
    saveTask: (...args) => whenOnline(() => void saved.push(args)),
  };
  const { Task, tasks, save } = recipe("A Schema as a codec", names, importsWith());
  const open = () => openApp({ read: tasks(), writes: { save }, isStored: true });
  const first = await open();
  await pass(1000);
  isOnline = false;
  first.run.save("7", new Task(fields));
  await settle();
  await first.close();

  const app = await open();
  expect(app.state.value).toStrictEqual([new Task(fields)]);
  expect(app.state.value[0].isLate).toBe(true);
  isOnline = true;
  await reconnect();
  expect(saved).toStrictEqual([["7", new Task(fields)]]);
  expect([first.reported, app.reported]).toEqual([[], []]);
});
