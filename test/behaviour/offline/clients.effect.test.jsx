import * as Effect from "effect/Effect";
import { beforeEach, describe, expect, test } from "vitest";
import { setup } from "../../support/harness.jsx";
import { createClientApp, SERVERS, until } from "./clients.js";
import { createApp, createDevice, openTab, pass, reconnect, settle } from "./device.jsx";

let device;
beforeEach(() => {
  device = createDevice();
});

const answering = (body) => async () => Response.json(body);

/** The state in which a call is left by one attempt. */
const stateAfter = async (app) => {
  const tab = await openTab(app, { hasStatus: true });
  await tab.write("a");
  await until(() => tab.status.waitingOn || tab.calls[0].state._tag === "failure");
  return Object.assign(tab, { callState: tab.calls[0].state._tag });
};

// On Effect 3 the client is in @effect/platform, whose installed version needs the newest Effect 3.
if (setup.effect !== "effect-3-oldest") {
  const { loadHttp } = await import(`../idioms/${setup.kind}.js`);
  const { FetchHttpClient, HttpClient } = await loadHttp();
  const withFetch = (program, fetch) =>
    program.pipe(
      Effect.provide(FetchHttpClient.layer),
      Effect.provideService(FetchHttpClient.Fetch, fetch),
    );
  const request = (fetch) =>
    withFetch(
      Effect.gen(function* () {
        const client = HttpClient.filterStatusOk(yield* HttpClient.HttpClient);
        const headers = { authorization: "Bearer secret" };
        return yield* (yield* client.get("http://localhost/rows", { headers })).json;
      }),
      fetch,
    );

  describe("with Effect's HTTP client", () => {
    test.each([
      ["is out of reach", "pending"],
      ["breaks off its reply", "pending"],
      ["answers 401", "pending"],
      ["answers 503", "pending"],
      ["answers 403", "failure"],
      ["answers 500", "failure"],
      ["answers nonsense", "failure"],
    ])("a call to a server that %s is left as %s", async (server, state) => {
      const tab = await stateAfter(createClientApp(request, SERVERS[server]));
      expect(tab.callState).toBe(state);
      const stored = [...(await device.stored("call")), ...(await device.stored("wait"))];
      expect(JSON.stringify(stored)).not.toContain("secret");
    });

    test.each([
      ["is out of reach", "success"],
      ["answers 503", "failure"],
    ])("a refresh from a server that %s leaves a %s", async (server, tag) => {
      const app = createClientApp(request, answering(["old"]));
      const tab = await openTab(app, { hasStatus: true });
      await until(() => tab.rows);
      app.server = SERVERS[server];
      tab.store.refresh(app.rows());
      await until(() => !tab.state.refreshing && app.fetch.mock.calls.length > 1);
      expect([tab.state._tag, tab.rows]).toEqual([tag, ["old"]]);
      expect(!!tab.status.waitingOn).toBe(tag === "success");
    });

    test("a call that has waited is sent, and another tab has seen why it waited", async () => {
      const app = createClientApp(request, SERVERS["answers 401"]);
      const other = await openTab(app, { hasStatus: true, boundary: { mutations: [] } });
      const tab = await stateAfter(app);
      for (const { status } of [tab, other]) expect(status.waitingOn.response.status).toBe(401);
      app.server = answering([]);
      await reconnect();
      await until(() => !tab.calls.length);
      expect(tab.writing).toEqual({ _tag: "success", value: [] });
    });

    test("Retry-After is honoured", async () => {
      const headers = { "retry-after": "120" };
      const app = createClientApp(request, async () => new Response("", { status: 429, headers }));
      await stateAfter(app);
      app.fetch.mockClear();
      await pass(119_000);
      expect(app.fetch).not.toHaveBeenCalled();
      await pass(2000);
      await until(() => app.fetch.mock.calls.length);
      expect(app.fetch).toHaveBeenCalledOnce();
    });
  });

  if (setup.kind === "effect-4") {
    const { rpcRequest, httpApiRequest } = await import(`./clients-${setup.kind}.js`);
    test.each([
      ["RPC", "is out of reach", "pending"],
      ["RPC", "breaks off its reply", "pending"],
      ["RPC", "answers 503", "pending"],
      ["RPC", "answers 403", "failure"],
      ["RPC", "answers nonsense", "failure"],
      ["HttpApi", "is out of reach", "pending"],
      ["HttpApi", "breaks off its reply", "pending"],
      ["HttpApi", "answers 503", "pending"],
      ["HttpApi", "answers 403", "failure"],
    ])("an %s call to a server that %s is left as %s", async (client, server, state) => {
      const program = client === "RPC" ? rpcRequest : httpApiRequest;
      const app = createClientApp((fetch) => withFetch(program, fetch), SERVERS[server]);
      expect((await stateAfter(app)).callState).toBe(state);
    });
  }
}

test("a call that Effect's own timeout ends waits", async () => {
  const app = createClientApp(() => Effect.timeout(Effect.never, 1000));
  const tab = await openTab(app, { hasStatus: true });
  await tab.write("a");
  await pass(1000);
  await settle();
  expect(tab.listed()).toEqual(["a pending"]);
  expect(tab.status.waitingOn._tag).toMatch(/^Timeout/);
});

// These have the fields of the errors that @effect/rpc makes, and that Effect 4 makes for a socket.
test.each([
  [{ reason: "Protocol", cause: { _tag: "RequestError", reason: "Transport" } }, "pending"],
  [{ reason: "Protocol", cause: { _tag: "SocketError", reason: "Open" } }, "pending"],
  [{ reason: { _tag: "SocketOpenError", kind: "Unknown" } }, "pending"],
  [{ reason: { _tag: "SocketCloseError", code: 1006 } }, "pending"],
  [{ reason: "Protocol", cause: { _tag: "RequestError", reason: "Encode" } }, "failure"],
  [{ reason: "Protocol", message: "Error decoding message" }, "failure"],
])("an RpcClientError of %j leaves a call as %s", async (fields, state) => {
  const app = createApp();
  app.answer = () => ({ _tag: "RpcClientError", ...fields });
  expect((await stateAfter(app)).callState).toBe(state);
});
