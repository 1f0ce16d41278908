// Runs the recipe "An HttpApi client as a service", taken from docs/recipes.md itself.
import * as Layer from "effect/Layer";
import { expect, test } from "vitest";
import { useAtomValue } from "#hooks";
import { mount } from "../../support/harness.jsx";
import { sample, textsOf } from "../atoms/samples.js";

test("an HttpApi client as a service gives decoded values and typed errors", async () => {
  const bodies = { "/api/issues/7": { title: "Leaking tap" }, "/api/issues/8": { title: 8 } };
  const fetch = async (url) => {
    const body = bodies[new URL(url).pathname];
    return Response.json(body ?? null, { status: body ? 200 : 404 });
  };
  // Effect keeps the first global `fetch` that it sees, and test files share it. So a stub won't do.
  const { layer, Fetch } = await import("effect/http/FetchHttpClient");
  const imports = {
    "effect/Layer": Layer,
    "effect/Schema": await import("effect/Schema"),
    "effect/http/FetchHttpClient": { layer: Layer.provide(layer, Layer.succeed(Fetch, fetch)) },
    "effect/http-api/HttpApi": await import("effect/http-api/HttpApi"),
    "effect/http-api/HttpApiClient": await import("effect/http-api/HttpApiClient"),
    "effect/http-api/HttpApiEndpoint": await import("effect/http-api/HttpApiEndpoint"),
    "effect/http-api/HttpApiGroup": await import("effect/http-api/HttpApiGroup"),
  };
  const { Provider, issue } = sample(
    "recipes.md",
    "An HttpApi client as a service",
    {},
    { imports },
  );
  const Title = ({ id }) => {
    const state = useAtomValue(issue(id));
    return <p>{state.value?.title ?? state.error?._tag}</p>;
  };
  const page = mount(
    <Provider>
      <Title id="7" />
      <Title id="8" />
      <Title id="9" />
    </Provider>,
  );
  await expect
    .poll(() => textsOf(page, "p"), { timeout: 10_000 })
    .toEqual(["Leaking tap", "SchemaError", "HttpClientError"]);
}, 60_000);
