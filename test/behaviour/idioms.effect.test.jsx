// The programs are in ./idioms, once for each major. What the hooks make of them is the same.
import nodeConsole from "node:console";
import { once } from "node:events";
import { createServer } from "node:http";
import * as Effect from "effect/Effect";
import * as Layer from "effect/Layer";
import * as ManagedRuntime from "effect/ManagedRuntime";
import * as Stream from "effect/Stream";
import * as SubscriptionRef from "effect/SubscriptionRef";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  EffectRuntimeProvider,
  fromStream,
  match,
  pending,
  success,
  useEffectCallback,
  useEffectResult,
  useEffectRuntime,
  useEffectStream,
  useRunEffect,
} from "#hooks";
import { flush, mount, mountHook, setup } from "../support/harness.jsx";

const app = await import(`./idioms/${setup.kind}.js`);
const products = app.productsLayer({ 1: { name: "Kettle" }, 2: { name: 404 } });

const providers = {
  layer: (layer) => ({ layer }),
  ManagedRuntime: (layer) => ({ runtime: ManagedRuntime.make(layer) }),
  ...(setup.kind === "effect-3" && {
    Runtime: async (layer) => ({ runtime: await ManagedRuntime.make(layer).runtime() }),
  }),
};

describe.each(Object.entries(providers))("given as a %s", (_, providerOf) => {
  const mountWith = async (layer, useHook, props) =>
    mountHook(useHook, { props, provider: await providerOf(layer) });

  test("dependent layers serve a program whose Schema errors reach match", async () => {
    const useText = (id) =>
      match(useEffectResult(() => app.findProduct(id), [id])[0], {
        pending: () => "loading",
        success: (product) => product.name,
        failure: {
          NotFound: (error) => error instanceof app.NotFound && `no product ${error.id}`,
          [app.tags.decode]: () => "bad row",
        },
      });
    const hook = await mountWith(Layer.merge(products, app.telemetryLayer([], [])), useText, 1);
    await hook.setProps(2);
    await hook.setProps(3);
    expect([...new Set(hook.commits)]).toEqual(["loading", "Kettle", "bad row", "no product 3"]);
  });

  test("the tracer and logger hear of Effect.fn's spans and logs, and of finalizers", async () => {
    const [lines, spans] = [[], []];
    const program = Effect.andThen(
      Effect.addFinalizer(() => Effect.log("closing")),
      app.findProduct(1),
    );
    const layer = Layer.merge(products, app.telemetryLayer(lines, spans));
    await (await mountWith(layer, () => useRunEffect(program, []))).unmount();
    expect(lines).toEqual(["finding 1", "closing"]);
    expect(spans.map((span) => [span.name, span.attributes.get("id"), span.status._tag])).toEqual([
      ["Products.find", 1, "Ended"],
    ]);
  });

  test("a nested provider keeps the logger", async () => {
    const lines = [];
    const Finder = () => useRunEffect(app.findProduct(1), []) ?? null;
    mount(
      <EffectRuntimeProvider {...(await providerOf(app.telemetryLayer(lines, [])))}>
        <EffectRuntimeProvider layer={products}>
          <Finder />
        </EffectRuntimeProvider>
      </EffectRuntimeProvider>,
    );
    await flush();
    expect(lines).toEqual(["finding 1"]);
  });

  test("Config reads the config provider, and fails with a typed error", async () => {
    const usePort = () => useEffectResult(app.port, [])[0];
    const good = await mountWith(app.configLayer({ PORT: "8080" }), usePort);
    expect(good.current).toEqual(success(8080));
    const bad = await mountWith(app.configLayer({ PORT: "many" }), usePort);
    expect(bad.current.error._tag).toBe("ConfigError");
  });

  test("a retry Schedule and its timeout follow TestClock", async () => {
    let attempts = 0;
    const program = app.withRetries(Effect.suspend(() => Effect.fail(++attempts)));
    const hook = await mountWith(app.testClockLayer, () => ({
      state: useEffectResult(program, [])[0],
      run: useEffectRuntime().run,
    }));
    const after = async (duration) => {
      await hook.current.run(app.advance(duration));
      await flush();
      return [attempts, hook.current.state.error?._tag ?? hook.current.state._tag];
    };
    expect(await after("59 seconds")).toEqual([1, "pending"]);
    expect(await after("1 second")).toEqual([2, "pending"]);
    expect(await after("2 minutes")).toEqual([3, "pending"]);
    expect(await after("2 minutes")).toEqual([3, app.tags.timeout]);
  });
});

test("a Stream of a SubscriptionRef follows what another hook writes, until unmount", async () => {
  const count = Effect.runSync(SubscriptionRef.make(1));
  const increment = () => SubscriptionRef.update(count, (n) => n + 1);
  const seen = [];
  const doubled = app.changesOf(count).pipe(
    Stream.tap((n) => Effect.sync(() => seen.push(n))),
    Stream.map((n) => n * 2),
  );
  const hook = await mountHook(() => ({
    state: useEffectStream(fromStream(doubled), []),
    write: useEffectCallback(increment)[1],
  }));
  expect(hook.current.state).toEqual(success(2));
  await Promise.all([hook.current.write(), hook.current.write()]);
  await flush();
  expect(hook.current.state).toEqual(success(6));

  await hook.unmount();
  await Effect.runPromise(increment());
  await flush();
  expect(seen).toEqual([1, 2, 3]);
});

/** Answers /kettle at once, and holds any other request. `held` has each one's end. */
const serve = async () => {
  const held = [];
  const server = createServer((request, response) => {
    response.setHeader("access-control-allow-origin", "*");
    response.setHeader("access-control-allow-headers", "b3, traceparent");
    if (request.method === "OPTIONS") response.end();
    else if (request.url === "/kettle") response.end('{"name":"Kettle"}');
    else held.push(once(response, "close"));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { held, origin: `http://127.0.0.1:${server.address().port}` };
};

// On Effect 3 the client is in @effect/platform, whose installed version needs the newest Effect 3.
if (setup.effect !== "effect-3-oldest") {
  const { FetchHttpClient, HttpClient } = await app.loadHttp();

  test("HttpClient loads from a server, which sees a request aborted on unmount", async () => {
    const { held, origin } = await serve();
    const getJson = (path) => Effect.flatMap(HttpClient.get(origin + path), ({ json }) => json);
    const hook = await mountHook((path) => useEffectResult(() => getJson(path), [path])[0], {
      props: "/kettle",
      provider: { layer: FetchHttpClient.layer },
    });
    await expect.poll(() => hook.current, { timeout: 4000 }).toEqual(success({ name: "Kettle" }));

    await hook.setProps("/slow");
    await expect.poll(() => held, { timeout: 4000 }).toHaveLength(1);
    expect(hook.current).toMatchObject(pending());
    // happy-dom's fetch prints the socket error of a request that it has aborted.
    vi.spyOn(nodeConsole, "error").mockImplementation(() => {});
    await hook.unmount();
    await held[0];
    expect(hook.reported).toEqual([]);
  });
}
