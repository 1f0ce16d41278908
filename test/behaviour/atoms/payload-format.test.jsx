import { expect, test, vi } from "vitest";
import {
  atom,
  createStore,
  dehydrate,
  effectAtom,
  HydrationBoundary,
  hydrate,
  success,
  useAtomMutation,
  useAtomStore,
} from "#hooks";
import { Fx } from "#programs";
import { renderToString } from "#ui";
import { flush, gate, mountHook, setup } from "../../support/harness.jsx";
import { gatedAtom, join, testStore } from "./helpers.jsx";
import { Show, textOf, within } from "./payloads.jsx";

const holding = (key, value = key) => effectAtom(() => Fx.succeed(value), { key });
const entriesIn = (text) => JSON.parse(text).atoms.map(({ key, value }) => [key, value]);

test("with onlyNew, 500 parts hold each value once", async () => {
  const [server, store] = [testStore(), testStore()];
  const atoms = Array.from({ length: 500 }, (_, index) => holding(index));
  const parts = [];
  for (const part of atoms) {
    await server.prefetch(part);
    parts.push(dehydrate(server, { onlyNew: true }));
  }
  for (const part of parts) hydrate(store, part);
  expect(parts.map(entriesIn)).toEqual(atoms.map((_, index) => [[index, index]]));
  expect(atoms.map(store.get)).toEqual(atoms.map((_, index) => success(index)));
}, 60_000);

test("onlyNew sends a changed value again, counts a plain call, and is for one store", async () => {
  const [a, b, store] = [atom(0, { key: "a" }), atom(0, { key: "b" }), testStore()];
  store.set(a, 1);
  store.set(b, 1);
  const whole = dehydrate(store);
  store.set(b, 2);
  expect(entriesIn(dehydrate(store, { onlyNew: true }))).toEqual([["b", 2]]);
  expect(entriesIn(dehydrate(store, { onlyNew: true }))).toEqual([]);
  expect(entriesIn(dehydrate(store))).toHaveLength(2);

  const other = testStore();
  hydrate(other, whole);
  expect(entriesIn(dehydrate(other, { onlyNew: true }))).toEqual(entriesIn(whole));
  expect(entriesIn(dehydrate(other, { onlyNew: true }))).toEqual([]);
});

test("a call that throws has sent nothing", () => {
  const [a, b, store] = [atom(0, { key: "a" }), atom(0, { key: "b" }), testStore()];
  store.set(a, 1);
  store.set(b, new Date(0));
  expect(() => dehydrate(store, { onlyNew: true })).toThrow(/encode and decode/);
  store.set(b, 2);
  expect(entriesIn(dehydrate(store, { onlyNew: true }))).toHaveLength(2);
});

test("a skipped atom with undefined in its key is idle, and a loaded one crosses", async () => {
  const store = testStore();
  const page = effectAtom(() => Fx.succeed("sent"), { key: ["page", undefined] });
  const server = testStore();
  await server.prefetch(page);
  hydrate(store, dehydrate(server));
  const user = effectAtom(() => null, { key: ["user", undefined] });
  await join(store, user);
  expect([store.get(user), store.get(page), store.reported]).toEqual([
    { _tag: "idle" },
    success("sent"),
    [],
  ]);
});

test.each([
  ["a byte order mark", (text) => `\uFEFF${text}`],
  ["indentation", (text) => `\n${JSON.stringify(JSON.parse(text), null, 2)}\n`],
  ["a field from a later release", (text) => text.replace('"at":', '"more":[1],"at":')],
  ["an `about` that is out of step", (text) => text.replace("[{", '[{"key":"added"},{')],
  ["an `about` with no times", (text) => text.replace('"clock"', '"renamed"')],
])("text with %s is read", async (_what, alter) => {
  const store = testStore();
  hydrate(store, alter(await textOf({ data: "sent" })));
  const [data, runs] = gatedAtom({ key: "data" });
  await join(store, data);
  expect([store.get(data), runs, store.reported]).toEqual([success("sent"), [], []]);
});

test.each(['"reads":7', '"reads":[7]', '"tags":7'])(
  "facts with %s are reported, and the atom loads",
  async (field) => {
    const store = testStore();
    hydrate(store, (await textOf({ data: "sent" })).replace('"at":', `${field},"at":`));
    expect(await store.prefetch(holding("data", "loaded"))).toEqual(success("loaded"));
    expect(store.reported).toMatchObject([{ message: expect.stringMatching(/not dehydrated/) }]);
  },
);

test("a server reads no Date and sets no timer, as it prefetches, sends and renders", async () => {
  vi.stubGlobal("window", undefined);
  const data = holding("data");
  const [now, timer] = [vi.spyOn(Date, "now"), vi.spyOn(globalThis, "setTimeout")];
  const store = createStore();
  // Full Effect reads Date by itself, to name a fiber.
  if (setup.kind !== "micro") store.set(data, "data");
  await store.prefetch(data);
  const page = (
    <HydrationBoundary state={dehydrate(store)}>
      <Show atom={data} />
    </HydrationBoundary>
  );
  expect(renderToString(within({}, page))).toBe("<p>[data]</p>");
  await store.dispose();
  expect([now.mock.calls.length, timer.mock.calls.length]).toEqual([0, 0]);
});

test("no optimistic patch is sent, nor a value that was loaded from one", async () => {
  const [cart, likes] = [atom(0, { key: "cart" }), holding("likes", 10)];
  const doubled = effectAtom((get) => Fx.map(get.result(likes), (n) => n * 2), { key: "doubled" });
  const write = gate();
  const optimistic = (update) => {
    for (const target of [cart, likes]) update(target, (n) => n + 1);
  };
  const hook = await mountHook(() => [
    useAtomStore(),
    useAtomMutation(() => write.program, { optimistic })[1],
  ]);
  const [store, like] = hook.current;
  await join(store, doubled);
  like();
  await flush();
  expect([store.get(cart), store.get(doubled)]).toEqual([1, success(22)]);
  expect(entriesIn(dehydrate(store))).toEqual([["likes", 10]]);
  await write.succeed();
  expect(Object.fromEntries(entriesIn(dehydrate(store)))).toEqual({
    cart: 1,
    likes: 11,
    doubled: 22,
  });
});
