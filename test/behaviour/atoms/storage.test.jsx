import * as Context from "effect/Context";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import {
  atom,
  atomFamily,
  dehydrate,
  EffectRuntimeProvider,
  storageAtom,
  useAtomMutation,
  useAtomValue,
} from "#hooks";
import { makeTag } from "#programs";
import { renderToString } from "#ui";
import { flush, gate, mountHook } from "../../support/harness.jsx";
import { hydrateInto, join, mountReader, testStore } from "./helpers.jsx";

beforeEach(() => localStorage.clear());
afterEach(() => document.body.replaceChildren());

const count = storageAtom("count", 0);

const saveInAnotherTab = (text) => {
  localStorage.setItem("count", text);
  window.dispatchEvent(new StorageEvent("storage", { key: "count" }));
  return flush();
};

test.each([
  ["gives", () => Promise.resolve("5")],
  ["rejects", () => Promise.reject(new Error("locked"))],
])("asynchronous storage that %s is reported once, and is not written to", async (_, getItem) => {
  const storage = { getItem, setItem: vi.fn(), removeItem: vi.fn() };
  const stored = storageAtom("count", 0, { storage });
  const store = testStore();
  await join(store, stored);
  store.set(stored, 1);
  await flush();
  expect([store.get(stored), storage.setItem.mock.calls]).toEqual([1, []]);
  expect(store.reported.map(String)).toEqual([
    expect.stringMatching(/"count".*synchronous storage/),
  ]);
});

test("the first render shows what was stored, and only a write stores anything", async () => {
  localStorage.setItem("count", "5");
  const reader = await mountReader(count);
  const other = await mountReader(storageAtom("other", "none"));
  expect([reader.commits[0], other.current, localStorage.length]).toEqual([5, "none", 1]);
  reader.store.set(count, (n) => n - 5);
  await flush();
  expect([reader.current, localStorage.getItem("count")]).toEqual([0, "0"]);
  expect(JSON.parse(dehydrate(reader.store)).atoms).toEqual([]);
});

test("stores, and atoms with one key, agree with or without a reader", async () => {
  const twin = storageAtom("count", 0);
  const double = atom((get) => get(twin) * 2);
  const [writer, reading, idle] = [testStore(), testStore(), testStore()];
  const { heard } = await join(reading, double);
  expect(idle.get(double)).toBe(0);
  writer.set(count, 1);
  expect([heard, idle.get(double)]).toEqual([[2], 2]);
  await flush();
  idle.get(double);
  await flush();
  await saveInAnotherTab("3");
  expect([heard, idle.get(double), writer.get(count)]).toEqual([[2, 6], 6, 3]);
});

test("an updater sees a write whose event has yet to come", async () => {
  const store = testStore();
  await join(store, count);
  localStorage.setItem("count", "10");
  store.set(count, (n) => n + 1);
  expect(localStorage.getItem("count")).toBe("11");
});

test("a value keeps its identity, and the last reader leaves no listener", async () => {
  const [add, remove] = ["add", "remove"].map((verb) => vi.spyOn(window, `${verb}EventListener`));
  const list = storageAtom("list", []);
  const store = testStore();
  const { heard, leave } = await join(store, list);
  const value = [1];
  store.set(list, value);
  await saveInAnotherTab("1");
  await leave();
  expect([heard.length, store.get(list) === value]).toEqual([1, true]);
  expect(remove.mock.calls).toEqual(add.mock.calls);
});

test("encode and decode carry what JSON cannot, and undefined removes the text", () => {
  const options = { encode: (tags) => [...tags], decode: (json) => new Set(json) };
  const tags = storageAtom("tags", null, { ...options, storage: sessionStorage });
  testStore().set(tags, new Set(["a"]));
  const store = testStore();
  expect([store.get(tags), sessionStorage.getItem("tags")]).toEqual([new Set(["a"]), '["a"]']);
  store.set(tags, undefined);
  expect([store.get(tags), sessionStorage.length, localStorage.length]).toEqual([null, 0, 0]);
});

test.each([
  ["text that is not JSON", "{oops", undefined],
  ["JSON that decode refuses", "null", (json) => json.count],
])("%s is reported once, and left until the next write", async (_what, text, decode) => {
  localStorage.setItem("count", text);
  const checked = storageAtom("count", 0, { decode });
  const reader = await mountReader(checked);
  await saveInAnotherTab(text);
  expect([reader.current, localStorage.getItem("count")]).toEqual([0, text]);
  expect(reader.reported).toMatchObject([
    { message: expect.stringContaining('"count" is unreadable'), cause: expect.any(Error) },
  ]);
  reader.store.set(checked, (n) => n + 1);
  expect(localStorage.getItem("count")).toBe("1");
});

test("after a failed write the value stays in memory, also for the user's new services", async () => {
  const User = makeTag("storage/User");
  const setItem = vi.fn(() => {
    throw new Error("full");
  });
  const full = storageAtom("count", 0, { storage: { getItem: () => "1", setItem } });
  const reader = await mountReader(full, { user: "Ada", services: Context.make(User, "A") });
  reader.store.set(full, (n) => n + 1);
  reader.store.set(full, (n) => n + 1);
  await reader.setProvider({ user: "Ada", services: Context.make(User, "B") });
  expect([reader.current, setItem.mock.calls.length]).toEqual([3, 2]);
  expect(reader.reported).toMatchObject([{ cause: { message: "full" } }]);
});

test("reset removes what the store has read or written, with or without a reader", async () => {
  const draft = atomFamily((id) => storageAtom(`draft:${id}`, ""));
  localStorage.setItem("draft:1", '"from last time"');
  localStorage.setItem("theirs", "1");
  const [store, other] = [testStore(), testStore()];
  await (await join(store, draft(1))).leave();
  store.set(draft(2), "new");
  store.set(count, 1);
  store.set(count, 0);
  const { heard } = await join(other, draft(2));
  store.reset();
  expect([store.get(draft(1)), heard, Object.keys(localStorage)]).toEqual(["", [""], ["theirs"]]);
});

test("a patch is stored only once its call has succeeded", async () => {
  const write = gate();
  const optimistic = (update) => update(count, (n) => n + 1);
  const useBoth = () => [useAtomValue(count), useAtomMutation(() => write.program, { optimistic })];
  const hook = await mountHook(useBoth);
  hook.current[1][1]();
  await saveInAnotherTab("10");
  expect([hook.current[0], localStorage.getItem("count")]).toEqual([11, "10"]);
  await write.succeed();
  expect([hook.current[0], localStorage.getItem("count")]).toEqual([11, "11"]);
});

describe("server rendering", () => {
  const label = atom((get) => `n${get(count)}`);
  const Shown = () => <p className={useAtomValue(label)}>{useAtomValue(count)}</p>;
  const under = (store) => (
    <EffectRuntimeProvider store={store}>
      <Shown />
    </EffectRuntimeProvider>
  );
  const HTML = '<p class="n0">0</p>';

  test("a server touches no storage, and shares nothing between requests", () => {
    localStorage.setItem("count", "5");
    vi.stubGlobal("window", undefined);
    testStore().set(count, 1);
    const store = testStore();
    expect([store.get(count), renderToString(under(store))]).toEqual([0, HTML]);
    expect(localStorage.getItem("count")).toBe("5");
  });

  test.each([
    ["no provider", () => <Shown />],
    ["a store", () => under(testStore())],
  ])("hydration with %s matches, and then catches up", async (_what, tree) => {
    localStorage.setItem("count", "5");
    expect(renderToString(tree())).toBe(HTML);
    const { container, keptItsElements } = await hydrateInto(HTML, tree());
    expect([container.innerHTML, keptItsElements()]).toEqual(['<p class="n5">5</p>', true]);
  });
});

test("misuse names the fix", () => {
  expect(() => storageAtom({ dark: true })).toThrow(/string for its key/);
});

test("each value that cannot be encoded is reported, and the others are stored", async () => {
  const encode = (number) => (number % 2 ? BigInt(number) : number);
  const even = storageAtom("even", 0, { encode });
  const store = testStore();
  for (const number of [1, 2, 3]) store.set(even, number);
  await flush();
  expect([store.get(even), localStorage.getItem("even")]).toEqual([3, "2"]);
  expect(store.reported).toHaveLength(2);
});

test.each([
  ["a Set", new Set(["a"])],
  ["a Date", new Date(0)],
  ["a Map in an object", { rows: new Map() }],
  ["NaN", Number.NaN],
])("%s, which JSON would change, stays in memory and is reported", async (_, value) => {
  const saved = storageAtom("saved", null);
  const store = testStore();
  store.set(saved, value);
  await flush();
  expect([store.get(saved), localStorage.getItem("saved")]).toEqual([value, null]);
  expect(store.reported).toMatchObject([{ message: expect.stringMatching(/"saved".*encode/) }]);
});

test("storage that fills again, after a write has succeeded, is reported again", async () => {
  const setItem = (_key, text) => {
    if (text.length > 1) throw new Error("full");
  };
  const small = storageAtom("small", 0, { storage: { getItem: () => null, setItem } });
  const store = testStore();
  for (const number of [10, 20, 3, 40, 50]) store.set(small, number);
  await flush();
  expect([store.get(small), store.reported.length]).toEqual([50, 2]);
});
