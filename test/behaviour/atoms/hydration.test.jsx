import * as Context from "effect/Context";
import { describe, expect, test, vi } from "vitest";
import {
  atom,
  dehydrate,
  EffectRuntimeProvider,
  effectAtom,
  hydrate,
  success,
  useAtomValue,
} from "#hooks";
import { Fx, makeTag } from "#programs";
import { renderToString } from "#ui";
import { flush } from "../../support/harness.jsx";
import { throwing } from "../../support/observe.js";
import {
  elapse,
  fakeClock,
  gatedAtom,
  hydratedStore,
  hydrateInto,
  join,
  mountReader,
  testStore,
} from "./helpers.jsx";
import { suspended } from "./suspense-helpers.jsx";

test("a page hydrates with no second request and no mismatch, and then works", async () => {
  const id = atom(1, { key: "id" });
  const load = vi.fn((value) => Fx.succeed(`user ${value}`));
  const user = effectAtom((get) => Fx.flatMap(Fx.succeed(get(id)), load), { key: "user" });
  const Title = () => <h1>{`${useAtomValue(id)}: ${useAtomValue(user).value}`}</h1>;
  const page = (store) => (
    <EffectRuntimeProvider store={store}>
      <Title />
      {suspended(user)}
    </EffectRuntimeProvider>
  );

  vi.stubGlobal("window", undefined);
  const server = testStore();
  server.set(id, 7);
  await server.prefetch(user);
  const html = renderToString(page(server));
  const text = dehydrate(server);
  await server.dispose();
  vi.unstubAllGlobals();

  const store = testStore();
  hydrate(store, text);
  const { container, keptItsElements } = await hydrateInto(html, page(store));
  expect([container.textContent, keptItsElements(), load.mock.calls.length]).toEqual([
    "7: user 7user 7",
    true,
    1,
  ]);
  store.set(id, 8);
  await vi.waitFor(() => expect(container.querySelector("h1").textContent).toBe("8: user 8"));
  expect([load.mock.calls.length, store.reported]).toEqual([2, []]);
});

describe("a hydrated value", () => {
  const sent = { key: "data", value: "sent" };

  test("is fresh for its first readers however late they come, and stale for the next", async () => {
    fakeClock();
    const [data, runs] = gatedAtom({ key: "data" });
    const store = hydratedStore(sent);
    await elapse(60_000);
    await Promise.all([join(store, data), join(store, data)]);
    expect(runs).toEqual([]);
    await join(store, data);
    expect(runs).toHaveLength(1);
  });

  test.each([
    [0, 1],
    [60_000, 0],
  ])("with staleTime %i, runs %i times once its readers have left", async (staleTime, count) => {
    const [data, runs] = gatedAtom({ key: "data", staleTime });
    const store = hydratedStore(sent);
    await (await join(store, data)).leave();
    await join(store, data);
    expect(runs).toHaveLength(count);
  });

  test.each([
    ["refresh", (store, data) => store.refresh(data)],
    ["invalidate", (store) => store.invalidate("tag")],
  ])("is loaded again after %s, whether or not it had been read", async (_name, write) => {
    for (const isRead of [true, false]) {
      const [data, runs] = gatedAtom({ key: "data", tags: ["tag"], staleTime: Infinity });
      const store = hydratedStore(sent);
      if (isRead) await join(store, data);
      write(store, data);
      await join(store, data);
      await runs[0].succeed("new");
      expect([store.get(data), runs.length]).toEqual([success("new"), 1]);
    }
  });

  test("is not used once its input has been written", async () => {
    const id = atom(1);
    const [data, runs] = gatedAtom({ key: "data" }, (get) => get(id));
    const store = hydratedStore({ ...sent, inputs: 1 });
    store.set(id, 2);
    await join(store, data);
    expect([store.get(data)._tag, runs]).toMatchObject(["pending", [{ args: 2 }]]);
  });

  test("with inputs inside its program refreshes once at the next write, and is then exact", async () => {
    const [id, other] = [atom(1), atom(0)];
    const load = vi.fn();
    const data = effectAtom((get) => Fx.sync(() => load() ?? get(id)), { key: "data" });
    const store = hydratedStore({ ...sent, inputs: 1 });
    await join(store, data);
    for (const value of [1, 2]) {
      store.set(other, value);
      await flush();
    }
    expect([store.get(data), load.mock.calls.length]).toEqual([success(1), 1]);
    store.set(id, 2);
    await flush();
    expect(store.get(data)).toEqual(success(2));
  });

  test("replaces a run in flight, and a repeat of it undoes no later write", async () => {
    const [data, runs] = gatedAtom({ key: "data" });
    const store = hydratedStore();
    const text = JSON.stringify({ version: 1, atoms: [sent] });
    const { heard } = await join(store, data);
    hydrate(store, text);
    store.set(data, "written");
    hydrate(store, text);
    await flush();
    expect([heard, runs]).toMatchObject([[success("sent"), success("written")], [{ aborts: 1 }]]);
  });

  test("does not outlive the provider's services", async () => {
    const as = (name) => Context.make(makeTag("atoms/User"), name);
    const [data] = gatedAtom({ key: "data" });
    const store = hydratedStore(sent);
    const hook = await mountReader(data, { store, services: as("one") });
    expect(hook.current).toEqual(success("sent"));
    await hook.setProvider({ store, services: as("two") });
    expect(hook.current).toStrictEqual({ _tag: "pending" });
  });

  test("whose decode throws is reported once, and loads normally", async () => {
    const cause = new Error("bad date");
    const [data, runs] = gatedAtom({ key: "data", decode: throwing(cause) });
    const store = hydratedStore(sent);
    await mountReader(data, { store });
    expect(store.reported).toMatchObject([{ message: expect.stringContaining('"data"'), cause }]);
    expect(runs).toHaveLength(1);
  });
});

test.each([
  ...[
    undefined,
    null,
    "",
    "{",
    "null",
    "[]",
    "{}",
    '{"version":"1","atoms":[]}',
    '{"version":1,"atoms":{}}',
    '{"version":1,"atoms":[{"key":"data","value":1},null]}',
  ].map((text) => [text, /not dehydrated state/]),
  ['{"version":2,"atoms":[{"key":"data","value":1}]}', /version 2.*Update/],
])("the payload %j is reported, and atoms load normally", async (text, message) => {
  const store = testStore();
  hydrate(store, text);
  expect(store.reported).toMatchObject([{ message: expect.stringMatching(message) }]);
  expect(await store.prefetch(effectAtom(() => Fx.succeed("loaded"), { key: "data" }))).toEqual(
    success("loaded"),
  );
});
