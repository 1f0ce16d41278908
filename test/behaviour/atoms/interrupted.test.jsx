// A load that ends with no outcome would otherwise look like one that never ends.
import { expect, test } from "vitest";
import { atom, effectAtom, idle, query, success } from "#hooks";
import { Fx } from "#programs";
import { flush } from "../../support/harness.jsx";
import { gatedAtom, join, testStore } from "./helpers.jsx";

test("a query that something else interrupts, as an RPC server may, is reported once", async () => {
  const store = testStore();
  const messages = query("messages", () =>
    Fx.flatMap(
      Fx.promise(async () => {}),
      () => Fx.interrupt,
    ),
  );
  await join(store, messages());
  expect(store.get(messages())).toEqual(idle());
  expect(store.reported.map(String)).toEqual([expect.stringMatching(/load was interrupted/)]);
});

test("a query that is skipped, restarted or left is not", async () => {
  const store = testStore();
  const [data, runs] = gatedAtom();
  await join(store, query("skipped", () => null)());
  const reader = await join(store, data);
  store.refresh(data);
  await flush();
  await reader.leave();
  expect([runs.map(({ aborts }) => aborts), store.reported]).toEqual([[1, 1], []]);
});

// `new Function` keeps each form from the test's own compiler and formatter.
test.each([
  ["function () { return load() }", 0],
  ["function named() { return load() }", 0],
  ["() => load()", 0],
  ["function (get) { return load() }", 1],
  ["function () { return load(arguments[0]) }", 1],
  ["(function () { return load() }).bind()", 1],
])(
  "an effect atom that was set, %s, then loads %i times for another atom",
  async (source, count) => {
    let loads = 0;
    const load = () => Fx.sync(() => `load ${++loads}`);
    const data = effectAtom(new Function("load", `return ${source}`)(load), {
      staleTime: Infinity,
    });
    const store = testStore();
    store.set(data, "set");
    await join(store, data);
    store.set(atom(0), 1);
    await flush();
    expect(store.get(data)).toEqual(success(count ? "load 1" : "set"));
  },
);
