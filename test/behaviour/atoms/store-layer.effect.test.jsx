// `createStore({ layer })`, for a loader that runs before any provider has rendered.
import * as Layer from "effect/Layer";
import { expect, test } from "vitest";
import { idle, query, success } from "#hooks";
import { Fx, service } from "#programs";
import { flush, resource } from "../../support/harness.jsx";
import { mountReader, testStore } from "./helpers.jsx";
import { User } from "./services.js";

const greeting = query("greeting", (word) => Fx.map(service(User), (user) => `${word} ${user}`), {
  staleTime: Infinity,
});
/** Effect 4 has no `scoped`, as its `effect` takes a scope. */
const layerOf = (program) => (Reflect.get(Layer, "scoped") ?? Layer.effect)(User, program);

test("it is built once for all the loads, and released at dispose", async () => {
  const log = [];
  const store = testStore({ layer: layerOf(Fx.map(resource(log, "socket"), () => "Ada")) });
  await flush();
  expect(log).toEqual([]);
  for (const word of ["Hello", "Goodbye"]) {
    expect(await store.prefetch(greeting(word))).toEqual(success(`${word} Ada`));
    await flush();
  }
  const reader = await mountReader(greeting("Hello"), { store });
  expect([reader.commits[0], log]).toEqual([success("Hello Ada"), ["open socket"]]);
  await reader.unmount();
  await store.dispose();
  expect([log, store.reported]).toEqual([["open socket", "close socket"], []]);
});

test("a layer that fails is reported, and the next load builds it again", async () => {
  const attempts = [Fx.fail("no socket"), Fx.succeed("Ada")];
  const store = testStore({ layer: layerOf(Fx.suspend(() => attempts.shift())) });
  expect([await store.prefetch(greeting("Hello")), store.reported]).toEqual([
    idle(),
    ["no socket"],
  ]);
  await flush();
  expect(await store.prefetch(greeting("Hello"))).toEqual(success("Hello Ada"));
});
