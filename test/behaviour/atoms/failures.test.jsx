import { expect, test } from "vitest";
import {
  atom,
  atomFamily,
  effectAtom,
  failure,
  idle,
  pending,
  success,
  useAtomMount,
  useAtomStore,
} from "#hooks";
import { Fx } from "#programs";
import { cachedAtom } from "../../support/definitions.js";
import { consoleLog, flush, gate, mountHook, resource } from "../../support/harness.jsx";
import { inOrder, NO_ERRORS, routes, throwing } from "../../support/observe.js";
import { gatedAtom, join, mountReader, pendingAfter, testStore } from "./helpers.jsx";

const error = new Error("broken");

test("a failure shows as the very value, with the last success, and is not reported", async () => {
  const [data, runs] = gatedAtom();
  const hook = await mountReader(data);
  await runs[0].succeed(1);
  hook.store.refresh(data);
  await flush();
  await runs[1].fail(error);
  expect(hook.current).toEqual({ ...failure(error), previous: 1 });
  expect(hook.current.error).toBe(error);
  hook.store.refresh(data);
  await flush();
  expect(hook.current).toEqual(pendingAfter(1));
  expect(routes(hook)).toEqual(NO_ERRORS);
});

test("a failure closes the scope at once", async () => {
  const log = [];
  await mountReader(cachedAtom(() => inOrder(resource(log, "a"), Fx.fail("no"))));
  expect(log).toEqual(["open a", "close a"]);
});

test("further readers see a failure and run nothing", async () => {
  const [data, runs] = gatedAtom();
  const store = testStore();
  await join(store, data);
  await runs[0].fail("no");
  await join(store, data);
  expect([store.get(data), runs.length]).toEqual([failure("no"), 1]);
});

test("a key that failed runs again on return, and its old failure never shows", async () => {
  const answers = { a: [Fx.fail("no"), Fx.succeed("A")], b: [Fx.succeed("B")] };
  const page = atomFamily((id) => cachedAtom(() => answers[id].shift(), { staleTime: Infinity }));
  const hook = await mountReader(page("a"));
  expect(hook.current).toEqual(failure("no"));
  await hook.setProps(page("b"));
  hook.commits.length = 0;
  await hook.setProps(page("a"));
  expect(hook.current).toEqual(success("A"));
  expect(hook.commits).not.toContainEqual(failure("no"));
});

test.each([
  ["directly", (data) => data],
  ["through another atom", (data) => effectAtom((get) => get.result(data))],
])("a failed keepAlive atom runs again for its first reader, %s", async (_how, through) => {
  const [data, runs] = gatedAtom({ keepAlive: true });
  const shown = through(data);
  const store = testStore();
  const reader = await join(store, shown);
  await runs[0].fail("no");
  await reader.leave();
  await join(store, shown);
  expect(runs).toHaveLength(2);
  await runs[1].succeed("yes");
  expect(store.get(shown)).toEqual(success("yes"));
});

test("a failure with no reader to show it is reported once", async () => {
  const [data, runs] = gatedAtom();
  const dependent = effectAtom((get) => get.result(data));
  const hook = await mountHook(() => useAtomMount(dependent));
  await runs[0].fail(error);
  expect(routes(hook)).toEqual({ caught: [], reported: [error] });
});

test.each([
  ["a program that dies", () => cachedAtom(() => Fx.die(error))],
  ["a builder that throws", () => effectAtom(throwing(error))],
  ["a derived atom that throws", () => atom(throwing(error))],
  [
    "an awaited input that dies",
    () => {
      const input = cachedAtom(() => Fx.die(error));
      return effectAtom((get) => get.result(input));
    },
  ],
  [
    "a derived atom whose input dies",
    () => {
      const input = cachedAtom(() => Fx.die(error));
      return atom((get) => get(input));
    },
  ],
])("%s reaches the boundary, or else onError", async (_what, create) => {
  const broken = create();
  expect(routes(await mountReader(broken))).toEqual({ caught: [error], reported: [] });
  expect(routes(await mountHook(() => useAtomMount(broken)))).toEqual({
    caught: [],
    reported: [error],
  });

  const prefetching = testStore();
  expect(await prefetching.prefetch(broken)).toEqual(idle());
  expect(prefetching.reported).toEqual([error]);

  const listening = testStore();
  await join(listening, broken);
  expect(listening.reported).toEqual([error]);
  expect(() => listening.get(broken)).toThrow(error);
});

test("a derived atom that starts to throw reaches the boundary, and recovers with its input", async () => {
  const count = atom(0);
  const checked = atom((get) => (get(count) === 1 ? throwing(error)() : get(count)));
  const hook = await mountReader(checked);
  hook.store.set(count, 1);
  await flush();
  expect(hook.caught).toEqual([error]);
  hook.store.set(count, 2);
  expect(hook.store.get(checked)).toBe(2);
});

test("a listener that throws is reported, and the others still hear", async () => {
  const count = atom(0);
  const store = testStore();
  store.subscribe(count, throwing(error));
  const { heard } = await join(store, count);
  store.set(count, 1);
  expect([heard, store.reported]).toEqual([[1], [error]]);
});

test("a scope's finalizer that dies is reported", async () => {
  const hook = await mountReader(cachedAtom(() => resource([], "a", Fx.die(error))));
  await hook.remove();
  expect(routes(hook)).toEqual({ caught: [], reported: [error] });
});

test("an updater that throws leaves the value and the run alone", async () => {
  const [data, runs] = gatedAtom();
  const store = testStore();
  await join(store, data);
  expect(() => store.set(data, throwing(error))).toThrow(error);
  expect(store.get(data)).toEqual(pending());
  await runs[0].succeed(1);
  expect(store.get(data)).toEqual(success(1));
});

test("misuse names the fix", async () => {
  const store = testStore();
  expect(() =>
    store.set(
      atom(() => 1),
      2,
    ),
  ).toThrow(/derived atom cannot be set/);
  expect(() => store.get(atomFamily(atom))).toThrow(/call a family/);
  expect((await mountReader(undefined)).caught[0].message).toMatch(/expected an atom/);
  expect((await mountReader(cachedAtom(() => 42))).caught[0].message).toMatch(
    /Micro|Effect|program/,
  );
  consoleLog.expected = true;
  await expect(mountHook(useAtomStore, { provider: { store: {} } })).rejects.toThrow(/createStore/);
});

test.each(["fail", "die"])(
  "an input that its dependent has left may %s, and is reported",
  async (end) => {
    const isWanted = atom(true);
    const [input, runs] = gatedAtom();
    const other = gate();
    const dependent = effectAtom((get) => (get(isWanted) ? get.result(input) : other.program));
    const store = testStore();
    const reader = await join(store, dependent);
    store.set(isWanted, false);
    await flush();
    await runs[0][end](error);
    await other.succeed(1);
    await reader.leave();
    expect(store.reported).toEqual([error]);
  },
);
